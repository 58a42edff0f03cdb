import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import { createRequest, type AuthorizationRequest, type RequestTemplate } from '../../protocols/openid4vp/request.ts';
import { requestLifetimeMs, startStopwatch } from './request-lifetime.ts';
import { isClosed, type SingleUse } from './single-use.ts';

// A late answer to one of these is told why it is refused. An older one is merely unknown.
const remembered = 500;

export interface Session extends SingleUse {
  request: AuthorizationRequest;
  tolerate: Profile['tolerate'];
}

/** The requests that this door has shown. They live in memory, so a restart ends them all. */
export interface SessionStore {
  byId(id: string | undefined): Session | undefined;
  byState(state: string | undefined): Session | undefined;
  open(template: RequestTemplate, tolerate: Profile['tolerate']): Session;
}

export function createSessionStore(clock: () => Date): SessionStore {
  const sessions = new Map<string, Session>();
  return {
    byId: (id) => sessions.get(id ?? ''),
    byState: (state) => sessions.values().find(({ request }) => request.state === state),
    open(template, tolerate) {
      const request = createRequest(template, clock(), requestLifetimeMs);
      const session = { request, tolerate, elapsedMs: startStopwatch(clock), refusals: 0, calls: 0 };
      if (sessions.size >= remembered) {
        // A visitor who is still choosing a credential keeps their request, however busy the door is.
        const oldest = sessions.values().find(isClosed) ?? sessions.values().next().value;
        sessions.delete(oldest?.request.id ?? '');
      }
      sessions.set(request.id, session);
      return session;
    },
  };
}
