// Requests that wallets answer straight to this station, by `direct_post` (OpenID4VP 1.0 §8.2).
import { isProblem, type Failure } from '../../base/problem.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { Definition } from '../../protocols/openid4vp/definition/schema.ts';
import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import {
  invitationOf,
  requestObject,
  sharedResponseId,
  type RequestTemplate,
} from '../../protocols/openid4vp/request.ts';
import { createAnswers, unknownRequest } from './answers.ts';
import type { Reporter } from './reporter.ts';
import { shownForMs } from './request-lifetime.ts';
import { createSessionStore, type Session } from './sessions.ts';
import { requireOpen, vouches } from './single-use.ts';

export interface Offer {
  template: RequestTemplate;
  tolerate: Profile['tolerate'];
  /** Called with each code that takes the place of the first. */
  onReplaced: (uri: string) => void;
}

/** What the wallet listener calls. Each `id` is a request's, from the path. */
export interface DirectRoutes {
  /** Resolves when the attempt is logged: with nothing, or with what the wallet is to be told went wrong. */
  take(id: string, body: Buffer): Promise<Failure | undefined>;
  /** For an answer that was turned away unread. */
  refuse(id: string, failure: Failure): Promise<void>;
  /** True if the body of a post to this id is worth reading. */
  expects(id: string): boolean;
  vouchesFor(id: string): boolean;
  requestObject(id: string, walletNonce?: string): Promise<string | undefined>;
  definition(id: string): Promise<Definition | undefined>;
}

export interface DirectRequests {
  /** Gives a first code, and from then on keeps a fresh request of this kind on screen. */
  offer(offer: Offer): string;
  /** Ends every offer. The requests that were shown stay open until they expire. */
  withdraw(): void;
  renewIfStale(): void;
  /** A request that is never shown. */
  invite(template: RequestTemplate): string;
  routes: DirectRoutes;
}

export function createDirect(core: ChannelContext, report: Reporter): DirectRequests {
  const sessions = createSessionStore(core.clock);
  const shown = new Map<Session, Offer>();

  function open(offer: Offer): string {
    const session = sessions.open(offer.template, offer.tolerate);
    shown.set(session, offer);
    return invitationOf(session.request);
  }

  function replace(session: Session): void {
    const offer = shown.get(session);
    shown.delete(session);
    offer?.onReplaced(open(offer));
  }

  /** A wallet that fetches a part of a request has scanned it, so the next visitor gets another. */
  async function fetched(id: string): Promise<Session> {
    const session = sessions.byId(id);
    if (!session) throw unknownRequest();
    try {
      requireOpen(session);
    } catch (error) {
      if (isProblem(error)) await report.refused(error, session);
      throw error;
    }
    replace(session);
    return session;
  }

  const isPreRegistered = () => shown.values().some(({ template }) => template.client.scheme === 'pre-registered');

  return {
    offer: open,
    withdraw: () => shown.clear(),
    renewIfStale() {
      for (const session of [...shown.keys()]) if (session.elapsedMs() >= shownForMs) replace(session);
    },
    invite: (template) => invitationOf(sessions.open(template, []).request),
    routes: {
      take: createAnswers(core, sessions, report, replace),
      refuse: (id, failure) => report.refused(failure, sessions.byId(id)),
      expects: (id) => (id === sharedResponseId ? isPreRegistered() : sessions.byId(id) !== undefined),
      vouchesFor: (id) => vouches(sessions.byId(id)),
      requestObject: async (id, walletNonce) => requestObject((await fetched(id)).request, walletNonce),
      definition: async (id) => (await fetched(id)).request.template.query.definition,
    },
  };
}
