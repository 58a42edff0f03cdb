import type { Profile } from '../../protocols/openid4vp/profiles.ts';
import { createRequest, type AuthorizationRequest, type RequestTemplate } from '../../protocols/openid4vp/request.ts';
import { requestLifetimeMs, startAge } from './request-lifetime.ts';
import { isClosed, type SingleUse } from './single-use.ts';

// A late answer to one of these is told why it is refused. An older one is merely unknown.
const remembered = 500;

export interface Entry extends SingleUse {
  request: AuthorizationRequest;
  tolerate: Profile['tolerate'];
}

export type RequestBook = ReturnType<typeof createRequestBook>;

/** The requests that this door has shown. They live in memory, so a restart ends them all. */
export function createRequestBook(clock: () => Date) {
  const entries = new Map<string, Entry>();
  return {
    byId: (id: string | undefined) => entries.get(id ?? ''),
    byState: (state: string | undefined) => entries.values().find(({ request }) => request.state === state),
    open(template: RequestTemplate, tolerate: Profile['tolerate']): Entry {
      const request = createRequest(template, clock(), requestLifetimeMs);
      const entry = { request, tolerate, age: startAge(clock), refusals: 0, calls: 0 };
      if (entries.size >= remembered) {
        // A visitor who is still choosing a credential keeps their request, however busy the door is.
        const oldest = entries.values().find(isClosed) ?? entries.values().next().value;
        entries.delete(oldest?.request.id ?? '');
      }
      entries.set(request.id, entry);
      return entry;
    },
  };
}
