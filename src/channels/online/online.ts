import { Problem } from '../../base/problem.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { byValueProfile } from '../../protocols/openid4vp/profiles.ts';
import { openApi, type Api } from '../inji-verify-api/api.ts';
import { openHostToken } from '../inji-verify-host/token.ts';
import { openCertificates, type Certificates } from './certificates.ts';
import { createDoorCodes, type DoorCodes } from './codes.ts';
import { createDirect, type DirectRoutes } from './direct.ts';
import { openIdentity, type Identity } from './identity.ts';
import { lanAdapters, type LanAdapter } from './lan-address.ts';
import { createListening, type Listen } from './listening.ts';
import { createPublisher } from './publisher.ts';
import { createReachTest } from './reach-test.ts';
import { createReporter, type Reporter } from './reporter.ts';
import { setupSchema, walletsOf, withWallet, type Setup } from './setup.ts';
import { templateFor } from './template.ts';

/** What the Online screen shows of the set-up. */
export interface OnlineDescription {
  setup: ReturnType<typeof withWallet>;
  hasHostToken: boolean;
  /** The command line has set the address. */
  fixed: boolean;
  publicUrl: string | undefined;
  ownUrl: string | undefined;
  adapters: LanAdapter[];
}

/** The OpenID4VP channel: keeps requests that visitors' wallets can answer on the screen, or says why there is none. */
export interface Online extends Pick<DoorCodes, 'setHosted' | 'showHosted'> {
  api: Api;
  certificates: Certificates;
  report: Reporter;
  routes: DirectRoutes & { identity: Identity; echoOf(id: string): string | undefined };
  /** The base URL by which phones reach the wallet listener; undefined while only loopback is open. */
  publicUrl: () => string | undefined;
  publicPath: () => string;
  localUrl: () => Promise<string>;
  describe(): OnlineDescription;
  /** An open request for a wallet on this computer, whatever the set-up. */
  localInvitation(): Promise<string>;
  /** Opens the wallet listener and gives its own address. A port that was asked for by name must be free. */
  serveWith(listen: Listen): Promise<string>;
  /** Takes up a change of certificate. */
  apply(): Promise<void>;
  /** Without `token`, a host keeps the one that it has. */
  change(setup: Setup, token?: string): Promise<void>;
  /** Resolves with what works, or throws what does not. */
  test(): Promise<string>;
  close(): Promise<void>;
}

const watchMs = 1000;

export function startOnline(core: ChannelContext): Online {
  const stored = core.settings.define('online', setupSchema.prefault({}));
  const certificates = openCertificates(core);
  const identity = openIdentity(core, certificates);
  const listening = createListening(core.options, certificates);
  const hostToken = openHostToken(core);
  const reachTest = createReachTest();
  const publisher = createPublisher(core);
  const report = createReporter(core, publisher.note);
  const direct = createDirect(core, report);
  const codes = createDoorCodes(core, {
    setup: () => stored.get(),
    hostToken: (url) => hostToken.get(url),
    certificates,
    identity,
    listening,
    direct,
    publisher,
  });
  const publicUrl = () => listening.publicUrl(stored.get().reach);
  const api = openApi(core, identity, report, async () => publicUrl() ?? listening.localUrl());
  let publicPath = '';

  let applying = Promise.resolve();
  /** One at a time, since each may close the listener that the one before opened. */
  function apply(): Promise<void> {
    applying = applying.catch(() => undefined).then(() => listening.apply(stored.get().reach));
    return applying.finally(() => {
      publicPath = publicUrl()?.replace(/^https?:\/\/[^/]+/, '') ?? '';
      codes.rebuild();
    });
  }

  // The network's address, the date and other processes all change without telling.
  const watch = setInterval(() => {
    api.forgetOld();
    if (listening.failure()) apply().catch(() => undefined);
    else codes.review();
  }, watchMs).unref();
  const unsubscribe = [core.policy.onChange(codes.review), core.trust.onChange(codes.review)];

  return {
    api,
    certificates,
    report,
    setHosted: codes.setHosted,
    showHosted: codes.showHosted,
    publicUrl,
    publicPath: () => publicPath,
    localUrl: () => listening.localUrl(),
    routes: { ...direct.routes, identity, echoOf: reachTest.echoOf },
    apply,

    describe() {
      const setup = withWallet(stored.get());
      return {
        setup,
        hasHostToken: setup.reach.way === 'hosted' && hostToken.get(setup.reach.url) !== undefined,
        fixed: listening.explicit,
        publicUrl: publicUrl(),
        ownUrl: listening.ownUrl(),
        adapters: lanAdapters(),
      };
    },

    async localInvitation() {
      const baseUrl = await listening.localUrl();
      const plain = walletsOf(stored.get()).filter(({ id }) => id === 'inji-0.17' || id === 'lintel');
      const shown = core.topics.latest.online?.codes?.find(({ profile }) => plain.some(({ id }) => id === profile));
      if (shown && publicUrl() === baseUrl) return shown.uri;
      return direct.invite(templateFor(core, byValueProfile('lintel'), { scheme: 'redirect_uri' }, baseUrl));
    },

    async serveWith(listen) {
      listening.attach(listen);
      await apply();
      const failure = listening.failure();
      if (failure && (listening.explicit || core.options.port !== undefined)) throw failure;
      return listening.ownUrl() ?? listening.localUrl();
    },

    async change(setup, token) {
      core.logged('online-changed', withWallet(setup), () => {
        stored.set(setup.wallet ? { ...setup, otherWallets: setup.otherWallets ?? [] } : setup);
        if (setup.reach.way === 'hosted' && token !== undefined) hostToken.set(setup.reach.url, token);
      });
      await apply();
    },

    async test() {
      const host = codes.hosting();
      const baseUrl = publicUrl();
      const works = host ? await reachTest.hosted(host.offer) : baseUrl && (await reachTest.direct(baseUrl));
      const problem = host ? host.problem : core.topics.latest.online?.problem;
      if (works && !problem) return works;
      const lead = works ? `${works} But visitors get no code. ` : '';
      throw new Problem(problem?.code ?? 'not-set-up', lead + (problem?.message ?? 'The wallet listener is not open.'));
    },

    async close() {
      clearInterval(watch);
      for (const stop of unsubscribe) stop();
      codes.close();
      api.close();
      await applying.catch(() => undefined);
      await listening.close();
    },
  };
}
