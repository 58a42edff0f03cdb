import type { Reason } from '../../credentials/findings.ts';
import { profiles } from '../../openid4vp/profiles.ts';
import { prepareQuery } from '../../openid4vp/query.ts';
import type { Core } from '../core.ts';
import { openCertificates } from './certificates.ts';
import { createDirect } from './direct.ts';
import { openIdentity } from './identity.ts';
import { createListening, type Listen } from './listening.ts';
import { asChannelProblem, obstacleTo } from './obstacles.ts';
import { profileOf, setupSchema, type Setup } from './setup.ts';
import type { Display, OnlineState } from './state.ts';
import { templateFor } from './template.ts';

export type Online = ReturnType<typeof startOnline>;

const watchMs = 1000;

/** The Online channel: keeps a request that visitors' wallets can answer on the screen, or says why there is none. */
export function startOnline(core: Core) {
  const stored = core.settings.define('online', setupSchema.prefault({}));
  const certificates = openCertificates(core);
  const identity = openIdentity(core, certificates);
  const listening = createListening(core.options, certificates);
  const publicUrl = () => listening.publicUrl(stored.get().reach);
  let display: Display = {};
  let lastRefusal: OnlineState['lastRefusal'];
  /** What the request on screen was made from. Cleared to have it made again. */
  let basis = '';
  let publicPath = '';
  let closed = false;

  const publish = () => core.topics.publish('online', { ...display, ...(lastRefusal && { lastRefusal }) });

  function show(next: Display): void {
    if (closed || JSON.stringify(next) === JSON.stringify(display)) return;
    display = next;
    publish();
    if (next.uri) core.emit({ event: 'invitation', channel: 'online', uri: next.uri });
  }

  function onRefused({ code, message }: Reason): void {
    const at = `${core.clock().toISOString().slice(0, 19)}Z`;
    if (lastRefusal?.at === at && lastRefusal.code === code) return;
    lastRefusal = { at, code, message };
    publish();
  }

  const direct = createDirect(core, { onInvitation: (uri) => show({ uri }), onRefused });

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
      const problem = obstacleTo(setup, listening, certificates, core.clock());
      const baseUrl = publicUrl();
      const now = JSON.stringify([setup, problem, baseUrl, core.preferences.get().venueName]);
      if (now === basis) return direct.renewIfStale();
      basis = now;
      publicPath = baseUrl?.replace(/^https?:\/\/[^/]+/, '') ?? '';
      direct.offer(undefined);
      if (problem || !baseUrl) show({ problem });
      else offerDirect(setup, baseUrl);
    } catch (error) {
      basis = '';
      direct.offer(undefined);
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
    return applying.finally(review);
  }

  const watch = setInterval(() => {
    if (listening.failure()) apply().catch(() => undefined);
    else review();
  }, watchMs).unref();
  const unsubscribe = [core.policy.onChange(rebuild), core.trust.onChange(rebuild)];
  publish();

  return {
    /** The base URL by which phones reach the wallet listener; undefined while only loopback is open. */
    publicUrl,
    publicPath: () => publicPath,
    localUrl: () => listening.localUrl(),

    /** An open request for a wallet on this computer, whatever the set-up. */
    async localInvitation(): Promise<string> {
      const baseUrl = await listening.localUrl();
      const plain = profileOf(stored.get()).style === profiles.lintel.style;
      if (display.uri && plain && publicUrl() === baseUrl) return display.uri;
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

    async change(setup: Setup): Promise<void> {
      core.logged('online-changed', setup, () => stored.set(setup));
      await apply();
    },

    routes: { ...direct.routes, identity },
    remembered: direct.remembered,

    async close(): Promise<void> {
      closed = true;
      clearInterval(watch);
      for (const stop of unsubscribe) stop();
      await applying.catch(() => undefined);
      await listening.close();
    },
  };
}
