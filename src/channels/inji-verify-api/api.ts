import type { ChannelContext } from '../../door/channel.ts';
import type { Identity } from '../online/identity.ts';
import type { Reporter } from '../online/reporter.ts';
import { vouches } from '../online/single-use.ts';
import { openAccess, type Access } from './access.ts';
import { createCredentialChecks, type SingleCredentials } from './credentials.ts';
import { openDefinitions, type Definitions } from './definitions.ts';
import { createDirectPost } from './direct-post.ts';
import { createTransactions } from './transactions.ts';
import { coded } from './refusal.ts';
import { createRequests, type Requests } from './requests.ts';
import { createResults, type Results } from './results.ts';

export const apiPath = '/v1/verify';

export interface Api {
  access: Access;
  definitions: Definitions;
  /** Makes presentation requests, and reports their status. */
  requests: Requests;
  /** Takes a wallet's answer to one. */
  directPost: ReturnType<typeof createDirectPost>;
  results: Results;
  /** Checks a credential that a program sends itself. */
  credentials: SingleCredentials;
  didDocument(): Promise<ReturnType<Identity['didDocument']>>;
  /** Whether a caller that names this request is spared the rate limit. */
  vouchesFor(requestId: string): boolean;
  reportOverLimit: Reporter['overLimit'];
  forgetOld(): void;
  close(): void;
}

/** What Inji Verify's backend does, for software that was written for it. `walletUrl` is where wallets are sent. */
export function openApi(
  context: ChannelContext,
  identity: Identity,
  report: Reporter,
  walletUrl: () => Promise<string>,
): Api {
  const transactions = createTransactions();
  const access = openAccess(context);
  const definitions = openDefinitions(context);
  const baseUrl = async () => (await walletUrl()) + apiPath;
  return {
    access,
    definitions,
    requests: createRequests(context, { transactions, definitions, identity, baseUrl }),
    directPost: createDirectPost(context, { transactions, access, report }),
    results: createResults(transactions),
    credentials: createCredentialChecks(context, transactions),
    async didDocument() {
      try {
        return identity.didDocument(await baseUrl());
      } catch {
        throw coded(500, 'DID_CREATION_FAILED', "The station's key cannot be read.");
      }
    },
    vouchesFor: (requestId: string) => vouches(transactions.request(requestId)),
    reportOverLimit: report.overLimit,
    forgetOld: () => transactions.forgetOld(),
    close: () => transactions.clear(),
  };
}
