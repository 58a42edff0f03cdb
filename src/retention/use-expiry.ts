import { reentryOf } from '../policy/reentry.ts';
import type { Policy } from '../policy/schema.ts';
import { forEver, type UseExpiry } from '../people/use-retention.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openPolicyStore } from '../policy/store.ts';

function countedSince(policy: Policy, now: Date): string {
  if (policy.reentry === 'accept') return forEver;
  return (reentryOf(policy, now).since ?? new Date(0)).toISOString();
}

/** Retention never ends a re-entry rule: a use outlasts it while the stored policy, or this run's, counts it. */
export function openUseExpiry(folder: DataFolder & { options?: { policy?: Policy } }) {
  const policies = openPolicyStore(folder, folder.options?.policy);

  /** `before` is the start of the retention period. */
  return (before: Date): UseExpiry => {
    const now = folder.clock();
    const stored = countedSince(policies.stored().policy, now);
    const current = countedSince(policies.current().policy, now);
    return { now: now.toISOString(), before: before.toISOString(), countedSince: stored < current ? stored : current };
  };
}
