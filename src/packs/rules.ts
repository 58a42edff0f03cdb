import type { DataFolder } from '../runtime/data-folder.ts';
import type { StationOptions } from '../runtime/options.ts';
import { openPacks } from './packs.ts';
import { openPolicyStore } from '../policy/store.ts';
import { openTrustStore } from '../trust/store.ts';

export type Rules = ReturnType<typeof openRules>;

/** Whom a station trusts and whom it lets in. Nothing here touches the network. */
export function openRules(folder: DataFolder, options: Pick<StationOptions, 'extraTrust' | 'policy'> = {}) {
  const policy = openPolicyStore(folder, options.policy);
  const trust = openTrustStore(folder, options.extraTrust ?? [], () => policy.current().policy.statusMaxAgeHours);
  return { trust, policy, packs: openPacks(folder, trust, policy) };
}
