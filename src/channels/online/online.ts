import { Problem } from '../../base/problem.ts';
import { hostedFormats } from '../inji-verify-host/client/request.ts';
import { profiles } from '../../protocols/openid4vp/profiles.ts';
import { prepareQuery } from '../../protocols/openid4vp/query.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { openApi } from '../inji-verify-api/api.ts';
import { openCertificates } from './certificates.ts';
import { createDirect } from './direct.ts';
import type { Hosted, HostedOffer } from '../inji-verify-host/hosted.ts';
import { openHostToken } from '../inji-verify-host/token.ts';
import { openIdentity } from './identity.ts';
import { lanAdapters } from './lan-address.ts';
import { createListening, type Listen } from './listening.ts';
import { asChannelProblem, obstacleTo } from './setup-problems.ts';
import { createPublisher } from './publisher.ts';
import { createReachTest } from './reach-test.ts';
import { profileOf, setupSchema, type Setup } from './setup.ts';
import { createReporter } from './single-use.ts';
import { templateFor } from './template.ts';
import { requirementsOf } from './requirements.ts';

export type Online = ReturnType<typeof startOnline>;

const watchMs = 1000;

/** The Online channel: keeps a request that visitors' wallets can answer on the screen, or says why there is none. */
export function startOnline(core: ChannelContext) {
  const stored = core.settings.define('online', setupSchema.prefault({}));
  const certificates = openCertificates(core);
  const identity = openIdentity(core, certificates);
  const listening = createListening(core.options, certificates);
  const hostToken = openHostToken(core);
  const reachTest = createReachTest();
  const { show, note } = createPublisher(core);
  const report = createReporter(core, note);
  const direct = createDirect(core, report, show);
  let hosted: Hosted | undefined;
  const publicUrl = () => listening.publicUrl(stored.get().reach);
  const obstacleNow = (setup: Setup) => obstacleTo(setup, listening, certificates, core.clock());
  const api = openApi(core, identity, report, async () => publicUrl() ?? listening.localUrl());
  /** What the request on screen was made from. Cleared to have it made again. */
  let basis = '';
  let publicPath = '';
  let closed = false;

  function hostedOffer(setup: Setup): HostedOffer | undefined {
    const { reach } = setup;
    if (reach.way !== 'hosted' || listening.explicit) return undefined;
    const profile = profileOf(setup);
    const requirements = requirementsOf(core, hostedFormats(profile));
    return {
      ...reach,
      token: hostToken.get(reach.url),
      profile,
      requirements,
      clientName: core.preferences.get().venueName,
    };
  }

  function offerDirect(setup: Setup, baseUrl: string): void {
    const profile = profileOf(setup);
    const template = templateFor(core, profile, identity.clientFor(setup, baseUrl), baseUrl);
    direct.offer({ template, tolerate: profile.tolerate });
    // A failure here comes again, and is reported, when an answer is matched.
    setImmediate(() => void prepareQuery(template.query).catch(() => undefined));
  }

  /** Also runs on a timer: the network's address, the date and other processes all change without telling. */
  function review(): void {
    if (closed) return;
    try {
      const setup = stored.get();
      const problem = obstacleNow(setup);
      const baseUrl = publicUrl();
      const rules = [core.policy.current().version, core.trust.revision()];
      const now = JSON.stringify([setup, problem, baseUrl, core.preferences.get().venueName, rules]);
      if (now === basis) {
        direct.renewIfStale();
        hosted?.renewIfStale();
        return;
      }
      basis = now;
      publicPath = baseUrl?.replace(/^https?:\/\/[^/]+/, '') ?? '';
      direct.offer(undefined);
      const viaHost = problem ? undefined : hostedOffer(setup);
      hosted?.offer(viaHost);
      if (viaHost) return;
      if (problem || !baseUrl) show({ problem });
      else offerDirect(setup, baseUrl);
    } catch (error) {
      basis = '';
      direct.offer(undefined);
      hosted?.offer(undefined);
      show({ problem: asChannelProblem(error) });
    }
  }

  function rebuild(): void {
    basis = '';
    review();
  }

  let applying = Promise.resolve();
  /** One at a time, since each may close the listener that the one before opened. */
  function apply(): Promise<void> {
    applying = applying.catch(() => undefined).then(() => listening.apply(stored.get().reach));
    return applying.finally(rebuild);
  }

  const watch = setInterval(() => {
    api.forgetOld();
    if (listening.failure()) apply().catch(() => undefined);
    else review();
  }, watchMs).unref();
  const unsubscribe = [core.policy.onChange(review), core.trust.onChange(review)];

  return {
    api,
    certificates,
    report,
    show,
    /** Names what serves the requests while the set-up names a hosted Inji Verify. */
    setHosted(next: Hosted | undefined): void {
      hosted = next;
    },
    /** The base URL by which phones reach the wallet listener; undefined while only loopback is open. */
    publicUrl,
    publicPath: () => publicPath,
    localUrl: () => listening.localUrl(),
    routes: { ...direct.routes, identity, echoOf: reachTest.echoOf },

    describe() {
      const setup = stored.get();
      const hasHostToken = setup.reach.way === 'hosted' && hostToken.get(setup.reach.url) !== undefined;
      return {
        setup,
        hasHostToken,
        fixed: listening.explicit,
        publicUrl: publicUrl(),
        ownUrl: listening.ownUrl(),
        adapters: lanAdapters(),
      };
    },

    /** An open request for a wallet on this computer, whatever the set-up. */
    async localInvitation(): Promise<string> {
      const baseUrl = await listening.localUrl();
      const plain = profileOf(stored.get()).style === profiles.lintel.style;
      const shown = core.topics.latest.online?.uri;
      if (shown && plain && publicUrl() === baseUrl) return shown;
      return direct.invite(templateFor(core, profiles.lintel, { scheme: 'redirect_uri' }, baseUrl));
    },

    /** Opens the wallet listener and gives its own address. A port that was asked for by name must be free. */
    async serveWith(listen: Listen): Promise<string> {
      listening.attach(listen);
      await apply();
      const failure = listening.failure();
      if (failure && (listening.explicit || core.options.port !== undefined)) throw failure;
      return listening.ownUrl() ?? listening.localUrl();
    },

    /** Takes up a change of certificate. */
    apply,

    /** Without `token`, a host keeps the one that it has. */
    async change(setup: Setup, token?: string): Promise<void> {
      core.logged('online-changed', setup, () => {
        stored.set(setup);
        if (setup.reach.way === 'hosted' && token !== undefined) hostToken.set(setup.reach.url, token);
      });
      await apply();
    },

    /** Resolves with what works, or throws what does not. */
    async test(): Promise<string> {
      const setup = stored.get();
      const viaHost = hostedOffer(setup);
      const baseUrl = publicUrl();
      const works = viaHost ? await reachTest.hosted(viaHost) : baseUrl && (await reachTest.direct(baseUrl));
      const problem = viaHost ? obstacleNow(setup) : core.topics.latest.online?.problem;
      if (works && !problem) return works;
      const lead = works ? `${works} But visitors get no code. ` : '';
      throw new Problem(problem?.code ?? 'not-set-up', lead + (problem?.message ?? 'The wallet listener is not open.'));
    },

    async close(): Promise<void> {
      closed = true;
      clearInterval(watch);
      for (const stop of unsubscribe) stop();
      direct.offer(undefined);
      api.close();
      hosted?.offer(undefined);
      await applying.catch(() => undefined);
      await listening.close();
    },
  };
}
