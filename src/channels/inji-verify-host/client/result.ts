// What a hosted Inji Verify says of a wallet's answer, from either version of its result routes.
import { z } from 'zod';
import type { ReasonCode } from '../../../base/reason-codes.ts';
import { asText } from '../../../base/json.ts';
import { Problem } from '../../../base/problem.ts';
import type { WalletError } from '../../../protocols/openid4vp/wallet-error.ts';
import { errorCodeOf, expectBody, failureOf, type Reply } from './http.ts';

/** Nothing in it is verified: the two flags are the host's word. */
export interface HostedCredential {
  text: string;
  holderProven: boolean;
  revoked: boolean;
}

export type HostedResult =
  | { kind: 'credentials'; credentials: HostedCredential[] }
  | ({ kind: 'error' } & WalletError)
  /** Asking again would not help. */
  | { kind: 'refused'; problem: Problem };

const check = z.object({ valid: z.boolean(), error: z.unknown().optional() });

const version2 = (transactionId: string) =>
  z
    .object({
      transactionId: z.literal(transactionId),
      credentialResults: z.array(
        z.object({
          verifiableCredential: z.string(),
          holderProofCheck: check.nullish(),
          statusCheck: z.array(check).nullish(),
        }),
      ),
    })
    .transform(({ credentialResults }) =>
      credentialResults.map(({ verifiableCredential, holderProofCheck, statusCheck }) => ({
        text: verifiableCredential,
        holderProven: holderProofCheck?.valid === true,
        // With an error, the host could not read the list, which says nothing of the credential.
        revoked: statusCheck?.some(({ valid, error }) => !valid && !error) ?? false,
      })),
    );

const version1 = (transactionId: string) =>
  z
    .object({
      transactionId: z.literal(transactionId),
      vpResultStatus: z.string(),
      vcResults: z.array(z.object({ vc: z.string(), verificationStatus: z.string() })).nullish(),
    })
    .transform(({ vpResultStatus, vcResults }) =>
      (vcResults ?? []).map(({ vc, verificationStatus }) => ({
        text: vc,
        // A bad holder proof shows only as FAILED, so any failure leaves the proof in doubt.
        holderProven: vpResultStatus === 'SUCCESS',
        revoked: verificationStatus === 'REVOKED',
      })),
    );

const noPresentation = ['malformed', 'The host found no presentation in what the wallet sent.'] as const;

const finalErrors = new Map<string, readonly [code: ReasonCode, message: string]>([
  ['INVALID_TRANSACTION_ID', ['host-failed', "The host has lost the wallet's answer. Scan the new code."]],
  ['RESPONSE_CODE_NOT_USED', ['host-failed', 'The host gives this result only to a browser on the same phone.']],
  ['TOKEN_MATCHING_FAILED', noPresentation],
  ['INVALID_VP_TOKEN', noPresentation],
  ['VP_WITHOUT_PROOF', ['holder-proof-missing', 'The wallet did not sign its answer.']],
]);

const refused = ([code, message]: readonly [ReasonCode, string]): HostedResult => ({
  kind: 'refused',
  problem: new Problem(code, message),
});

/** Throws for a failure that may pass. */
export function readResult(reply: Reply, version: 1 | 2, transactionId: string): HostedResult {
  const code = errorCodeOf(reply);
  if (code === undefined) {
    const credentials = expectBody(reply, (version === 2 ? version2 : version1)(transactionId));
    return credentials.length ? { kind: 'credentials', credentials } : refused(noPresentation);
  }
  const final = finalErrors.get(code);
  if (final) return refused(final);
  if (reply.status !== 404 || code === 'NO_VP_SUBMISSION') throw failureOf(reply);
  return { kind: 'error', error: code, description: asText(reply.body.errorMessage) ?? '' };
}
