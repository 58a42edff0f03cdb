// Keeps a code on the door for each chosen family of wallets, or says why one has none.
import type { ChannelContext } from '../../door/channel.ts';
import type { ProfileChoice } from '../../protocols/openid4vp/profiles.ts';
import { prepareQuery } from '../../protocols/openid4vp/query.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';
import { hostedFormats } from '../inji-verify-host/client/request.ts';
import type { Hosted, HostedOffer } from '../inji-verify-host/hosted.ts';
import type { Certificates } from './certificates.ts';
import type { DirectRequests } from './direct.ts';
import type { Identity } from './identity.ts';
import type { Listening } from './listening.ts';
import type { Publisher } from './publisher.ts';
import { requirementsOf } from './requirements.ts';
import { asChannelProblem, oneHostedCode, setupProblem, unusableAddress } from './setup-problems.ts';
import { walletsOf, type ChosenWallet, type Setup } from './setup.ts';
import type { ShownCode } from './state.ts';
import { templateFor } from './template.ts';

interface Parts {
  setup: () => Setup;
  hostToken: (url: string) => string | undefined;
  certificates: Certificates;
  identity: Identity;
  listening: Listening;
  direct: DirectRequests;
  publisher: Publisher;
}

export interface DoorCodes {
  /** Renews stale codes, and makes all anew if what they were made from has changed. */
  review: () => void;
  rebuild: () => void;
  /** What is asked of a hosted Inji Verify, if the set-up names one, and why its wallets get no code, if so. */
  hosting(): { offer: HostedOffer; problem?: ChannelProblem } | undefined;
  /** Names what serves the requests while the set-up names a hosted Inji Verify. */
  setHosted: (hosted: Hosted | undefined) => void;
  showHosted: (code: ShownCode) => void;
  close(): void;
}

export function createDoorCodes(core: ChannelContext, parts: Parts): DoorCodes {
  const { certificates, identity, listening, direct, publisher } = parts;
  let hosted: Hosted | undefined;
  let hostedProfile: ProfileChoice | undefined;
  /** What the codes on screen were made from. Cleared to have them made again. */
  let basis = '';
  let closed = false;

  const judged = (setup: Setup) =>
    walletsOf(setup).map((wallet) => ({
      ...wallet,
      problem: setupProblem(setup.reach, wallet.profile, listening, certificates, core.clock()),
    }));

  /** A host makes one kind of request, for the first wallets that it can serve. */
  function hosting() {
    const setup = parts.setup();
    const { reach } = setup;
    const wallets = judged(setup);
    const wallet = wallets.find(({ problem }) => !problem) ?? wallets[0];
    if (reach.way !== 'hosted' || listening.explicit || !wallet) return undefined;
    const { id, profile, problem } = wallet;
    const requirements = requirementsOf(core, hostedFormats(profile));
    const clientName = core.preferences.get().venueName;
    return { id, problem, offer: { ...reach, token: parts.hostToken(reach.url), profile, requirements, clientName } };
  }

  function offerDirect(wallet: ChosenWallet, baseUrl: string): ShownCode {
    const { id, profile } = wallet;
    try {
      const template = templateFor(core, profile, identity.clientFor(wallet, baseUrl), baseUrl);
      // An address from the command line is used as it is given, so it may be one that phones refuse.
      const problem = unusableAddress(baseUrl, profile);
      const onReplaced = (uri: string) => publisher.show(id, { uri, problem });
      // A failure here comes again, and is reported, when an answer is matched.
      setImmediate(() => void prepareQuery(template.query).catch(() => undefined));
      return { uri: direct.offer({ template, tolerate: profile.tolerate, onReplaced }), problem };
    } catch (error) {
      return { problem: asChannelProblem(error) };
    }
  }

  function offerAll(wallets: ReturnType<typeof judged>, baseUrl: string | undefined): void {
    direct.withdraw();
    const host = hosting();
    hostedProfile = host?.id;
    const codeFor = (wallet: (typeof wallets)[number]): ShownCode => {
      if (wallet.problem) return { problem: wallet.problem };
      if (!host) return baseUrl ? offerDirect(wallet, baseUrl) : {};
      return wallet.profile.style.dialect === host.offer.profile.style.dialect ? {} : { problem: oneHostedCode };
    };
    publisher.showAll(new Map(wallets.map((wallet) => [wallet.id, codeFor(wallet)])));
    hosted?.offer(host?.problem ? undefined : host?.offer);
  }

  function withdraw(): void {
    direct.withdraw();
    hosted?.offer(undefined);
  }

  function review(): void {
    if (closed) return;
    try {
      const setup = parts.setup();
      const wallets = judged(setup);
      const baseUrl = listening.publicUrl(setup.reach);
      const problems = wallets.map(({ problem }) => problem);
      const now = JSON.stringify([
        setup,
        problems,
        baseUrl,
        core.preferences.get().venueName,
        core.requests.revision(),
      ]);
      if (now === basis) {
        direct.renewIfStale();
        hosted?.renewIfStale();
        return;
      }
      basis = now;
      offerAll(wallets, baseUrl);
    } catch (error) {
      basis = '';
      withdraw();
      publisher.showAll(new Map([['custom', { problem: asChannelProblem(error) }]]));
    }
  }

  return {
    review,
    rebuild() {
      basis = '';
      review();
    },
    hosting,
    setHosted(next) {
      hosted = next;
    },
    showHosted(code) {
      if (hostedProfile) publisher.show(hostedProfile, code);
    },
    close() {
      closed = true;
      withdraw();
    },
  };
}
