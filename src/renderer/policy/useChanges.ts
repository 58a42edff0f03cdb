import { useState } from 'react';
import type { Policy } from './draft.ts';

const storageKey = 'policy-changes';

/** Stored as pairs, since JSON would drop a member that has been unset. */
function restored(): Partial<Policy> {
  const pairs = JSON.parse(sessionStorage.getItem(storageKey) ?? '[]') as [string, unknown][];
  return Object.fromEntries(pairs.map(([member, value]) => [member, value ?? undefined]));
}

/** The unsaved changes to the policy. They outlast the automatic lock and a reload. */
export function useChanges() {
  const [changes, setChanges] = useState(restored);
  function keep(next: Partial<Policy>): void {
    sessionStorage.setItem(storageKey, JSON.stringify(Object.entries(next)));
    setChanges(next);
  }
  return [changes, keep] as const;
}
