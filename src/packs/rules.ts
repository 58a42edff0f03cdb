import type { DataFolder } from '../runtime/data-folder.ts';
import type { StationOptions } from '../runtime/options.ts';
import { openPacks, type Packs } from './packs.ts';
import { openRequestPlanner } from './request-planner.ts';
import type { RequestPlanner } from '../policy/requests/documents.ts';
import { openPolicyStore, type PolicyStore } from '../policy/store.ts';
import { openTrustStore, type TrustStore } from '../trust/store.ts';

export interface Rules {
  trust: TrustStore;
  policy: PolicyStore;
  requests: RequestPlanner;
  packs: Packs;
}

/** Whom a station trusts and whom it lets in. Nothing here touches the network. */
export function openRules(folder: DataFolder, options: Pick<StationOptions, 'extraTrust' | 'policy'> = {}): Rules {
  const policy = openPolicyStore(folder, options.policy);
  const trust = openTrustStore(folder, options.extraTrust ?? [], () => policy.current().policy.statusMaxAgeHours);
  return {
    trust,
    policy,
    requests: openRequestPlanner(folder, trust, policy),
    packs: openPacks(folder, trust, policy),
  };
}
