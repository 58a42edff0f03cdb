import { openPassTypes } from '../passes/pass-types.ts';
import { openPassRows } from '../passes/rows.ts';
import { requestedDocuments, type Issuers, type RequestPlanner } from '../policy/requests/documents.ts';
import type { PolicyStore } from '../policy/store.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { ownOrigin } from '../trust/record.ts';
import type { TrustStore } from '../trust/store.ts';

/** Joins the policy, the trust list and the pass types into what wallets are asked for. */
export function openRequestPlanner(folder: DataFolder, trust: TrustStore, policy: PolicyStore): RequestPlanner {
  const passTypes = openPassTypes(folder);
  const revision = () => JSON.stringify([policy.current().version, trust.revision(), passTypes.all()]);
  let cached: { revision: string; issuers: Issuers } | undefined;

  function readIssuers(): Issuers {
    // Passes stay valid when their type is removed.
    const types = [...openPassRows(folder.db).types(), ...passTypes.all()];
    return {
      trusted: trust.issuers(),
      ownId: trust.records().find(({ origin }) => origin === ownOrigin)?.id,
      passTypes: [...new Map(types.map(({ id, name }) => [id, { id, name }])).values()],
    };
  }

  return {
    revision,
    documents(filter, rules = policy.current().policy) {
      if (cached?.revision !== revision()) cached = { revision: revision(), issuers: readIssuers() };
      return requestedDocuments(rules, cached.issuers, filter);
    },
  };
}
