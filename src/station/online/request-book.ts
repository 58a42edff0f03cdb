import type { Profile } from '../../openid4vp/profiles.ts';
import { createRequest, type AuthorizationRequest, type RequestTemplate } from '../../openid4vp/request.ts';

export const requestLifetimeMs = 5 * 60_000;

// A late answer to one of these is told why it is refused. An older one is merely unknown.
const remembered = 500;
const clockSlackMs = 60_000;

export interface Entry {
  request: AuthorizationRequest;
  tolerate: Profile['tolerate'];
  /** `performance.now()` when it was made. */
  madeAt: number;
  answer?: { digest: string; at: number };
  /** How many refused answers to it have been logged. */
  refusals: number;
  /** How many HTTP requests have named it. */
  calls: number;
}

export type RequestBook = ReturnType<typeof createRequestBook>;

/** The requests that this door has shown. They live in memory, so a restart ends them all. */
export function createRequestBook(clock: () => Date) {
  const entries = new Map<string, Entry>();

  /** The wall clock counts sleep but can be set back; the monotonic clock is the reverse. The older reading holds. */
  function ageOf({ request, madeAt }: Entry): number {
    const byWall = clock().getTime() - request.issuedAt.getTime();
    return byWall < -clockSlackMs ? Infinity : Math.max(byWall, performance.now() - madeAt);
  }

  return {
    ageOf,
    isExpired: (entry: Entry) => ageOf(entry) >= requestLifetimeMs,
    size: () => entries.size,
    byId: (id: string | undefined) => entries.get(id ?? ''),
    byState: (state: string | undefined) => entries.values().find(({ request }) => request.state === state),
    open(template: RequestTemplate, tolerate: Profile['tolerate']): Entry {
      const request = createRequest(template, clock(), requestLifetimeMs);
      const entry = { request, tolerate, madeAt: performance.now(), refusals: 0, calls: 0 };
      entries.set(request.id, entry);
      if (entries.size > remembered) {
        // A visitor who is still choosing a credential keeps their request, however busy the door is.
        const done = entries.values().find((old) => old.answer !== undefined || ageOf(old) >= requestLifetimeMs);
        entries.delete(done?.request.id ?? entries.keys().next().value ?? '');
      }
      return entry;
    },
  };
}
