import type { ChannelContext } from '../../door/channel.ts';
import type { Identity } from '../online/identity.ts';
import { vouches, type Reporter } from '../online/single-use.ts';
import { openAccess } from './access.ts';
import { createCredentialChecks } from './credentials.ts';
import { openDefinitions } from './definitions.ts';
import { createDirectPost } from './direct-post.ts';
import { createLedger } from './transactions.ts';
import { coded } from './refusal.ts';
import { createRequests } from './requests.ts';
import { createResults } from './results.ts';

export const apiPath = '/v1/verify';

export type Api = ReturnType<typeof openApi>;

/** What Inji Verify's backend does, for software that was written for it. `walletUrl` is where wallets are sent. */
export function openApi(core: ChannelContext, identity: Identity, report: Reporter, walletUrl: () => Promise<string>) {
  const ledger = createLedger();
  const access = openAccess(core);
  const definitions = openDefinitions(core);
  const baseUrl = async () => (await walletUrl()) + apiPath;
  return {
    access,
    definitions,
    requests: createRequests(core, { ledger, definitions, identity, baseUrl }),
    directPost: createDirectPost(core, { ledger, access, report }),
    results: createResults(ledger),
    credentials: createCredentialChecks(core, ledger),
    async didDocument() {
      try {
        return identity.didDocument(await baseUrl());
      } catch {
        throw coded(500, 'DID_CREATION_FAILED', "The station's key cannot be read.");
      }
    },
    vouchesFor: (requestId: string) => vouches(ledger.request(requestId)),
    reportOverLimit: report.overLimit,
    forgetOld: () => ledger.forgetOld(),
    close: () => ledger.clear(),
  };
}
