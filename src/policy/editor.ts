import { Problem } from '../base/problem.ts';
import { matchKey } from './match-key.ts';
import { applyPreset, listPresets, presetNames } from './presets.ts';
import { parsePolicy, parsePolicyFile } from './schema.ts';
import { describeTrial } from './trial.ts';
import type { Verifier } from '../credentials/threads/pool.ts';
import { requireEntries, type ListFile } from './list-file.ts';
import type { ListName } from './lists.ts';
import type { PolicyStore } from './store.ts';
import type { TrustedIssuer } from '../credentials/trust-material.ts';

export interface PolicyContext {
  policy: PolicyStore;
  trust: { issuers(): TrustedIssuer[] };
}

/** What an operator does with the policy, on the screen or at the command line. */
export function policyEditor({ policy, trust }: PolicyContext) {
  /** Rules that are well formed, and yet would turn everyone away or are not what they seem. */
  function warnings(): string[] {
    const { guestList, blockList, issuers } = policy.current().policy;
    const sizes = policy.listSizes();
    const untrusted = issuers.filter((id) => !trust.issuers().some((issuer) => issuer.id === id));
    return [
      guestList && !sizes.guestList && 'The policy has a guest list, but none is loaded: everyone is rejected.',
      blockList && !sizes.blockList && 'The policy has a block list, but none is loaded: everyone goes to review.',
      !guestList && sizes.guestList > 0 && 'A guest list is stored, but the policy does not use it.',
      !blockList && sizes.blockList > 0 && 'A block list is stored, but the policy does not use it.',
      ...untrusted.map((id) => `The policy names the issuer ${id}, which is not trusted.`),
    ].filter((warning) => typeof warning === 'string');
  }

  return {
    state: () => ({ ...policy.current(), lists: policy.listSizes(), asks: policy.needs(), warnings: warnings() }),
    presets: () => listPresets(policy.current().policy),
    readFile: parsePolicyFile,
    file: () => `${JSON.stringify(policy.current().policy, null, 2)}\n`,
    save: (draft: unknown) => policy.set(parsePolicy(draft)),
    usePreset(wanted: string): number {
      const name = presetNames.find((known) => known === wanted);
      if (!name) throw new Problem('bad-input', `There is no such preset. Choose from ${presetNames.join(', ')}.`);
      return policy.set(applyPreset(name, policy.stored().policy));
    },
    async importList(name: ListName, file: ListFile, append = false): Promise<number> {
      requireEntries(file);
      return policy.importList(name, file.claim, file, append);
    },
    isListed: (name: ListName, value: string) => policy.lookup(name)?.has(matchKey(value)) ?? false,
    /** Logs nothing, and does not count as a use. */
    async tryCredential(verifier: Verifier, bytes: Uint8Array, draft: unknown = policy.current().policy) {
      const rules = parsePolicy(draft);
      return describeTrial(policy.judgeBy(rules, await verifier.verify({ kind: 'file', bytes })));
    },
  };
}
