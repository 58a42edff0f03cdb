import { expect } from 'vitest';
import { proposeSource } from '../../../src/trust/published/add-source.ts';
import { openSourceStore } from '../../../src/trust/published/source-store.ts';
import { testRules } from '../support.ts';

/** `signer` is a test party, or the bytes of a certificate file. */
export function testLists(dataDir?: string) {
  const rules = testRules(dataDir);
  const sources = openSourceStore(rules);
  const propose = (list, signer?, at?: string) =>
    proposeSource(rules, {
      ...(typeof list === 'string' ? { address: list } : { file: list }),
      signer: signer?.certificate ?? signer,
      at: at && new Date(at),
    });
  return {
    ...rules,
    sources,
    proposeList: propose,
    addList: async (list, signer?, { at = undefined, ...choices } = {}) =>
      (await propose(list, signer, at)).accept(choices),
    /** The SHA-256 of each certificate that a list makes trusted. */
    listed: () => rules.trust.issuers().flatMap(({ id, listed }) => (listed ? id.slice(5) : [])),
  };
}

export const refusal = (code: string, words = '') => ({ code, message: expect.stringContaining(words) });
