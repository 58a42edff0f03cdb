import type { PinnedContext } from '../../credentials/trust-material.ts';
import type { JsonObject } from '../../base/json.ts';
import type { SigningKey } from '../../crypto/signing-key.ts';
import type { Candidate, Match } from '../../protocols/openid4vp/candidate.ts';
import { matchQuery } from '../../protocols/openid4vp/query.ts';
import { WalletError } from '../errors.ts';
import type { Disclosure } from '../../credentials/presentations/presentation.ts';
import type { TrustedVerifier } from './client.ts';
import { createExchange, type ExchangeOptions, type VerifierReply } from './exchange.ts';
import type { AuthorizationRequest } from './request.ts';

/** A credential that can be shown, with the key that shows it. */
export interface Held extends Candidate {
  id: string;
  format: Disclosure['format'];
  credential: JsonObject | string;
  key: SigningKey;
  contexts?: PinnedContext[];
}

/** What the holder is asked to agree to. */
export interface ConsentRequest {
  verifier: { id: string; name?: string; responseUri: string };
  purpose?: string;
  /** `claims` is absent for a credential that can only be shown whole. */
  shares: { cardId: string; claims?: string[] }[];
}

/** A request that waits for the holder. Nothing has been shared yet. */
export interface PendingRequest {
  consent: ConsentRequest;
  share(): Promise<VerifierReply>;
  decline(): Promise<void>;
}

export interface AnswerOptions extends ExchangeOptions {
  trustedVerifiers?: TrustedVerifier[];
}

/** Verifiers know "No matching credentials" and "declined" from Inji, and tell the cases apart by them. */
const denials = {
  nothingMatches: 'No matching credentials are in the wallet.',
  declined: 'The holder declined to share.',
};

function claimsAsked({ format }: Held, { paths }: Match): string[] | undefined {
  if (format !== 'sd-jwt' && format !== 'mso_mdoc') return undefined;
  // An mdoc's path begins with the namespace.
  const names = paths.map((path) => path[format === 'mso_mdoc' ? 1 : 0]);
  return [...new Set(names.filter((name) => typeof name === 'string'))];
}

/** The fewest credentials that satisfy the query, the earlier ones for choice. */
async function choose(request: AuthorizationRequest, all: Held[]): Promise<{ held: Held; match: Match }[]> {
  const canShowMdoc = request.isFinal || request.encryption;
  let needed = all.filter(({ format }) => format !== 'mso_mdoc' || canShowMdoc);
  let result = await matchQuery(request.query, needed);
  if (!result.satisfied) return [];
  for (const spare of needed.toReversed()) {
    const fewer = needed.filter((held) => held !== spare);
    const without = await matchQuery(request.query, fewer);
    if (without.satisfied && without.matches.length) [needed, result] = [fewer, without];
  }
  return [...Map.groupBy(result.matches, ({ queryId }) => queryId).values()].flatMap(([match]) => {
    const held = match && needed[match.candidate];
    return held ? [{ held, match }] : [];
  });
}

/** Authenticates the verifier and picks what would answer it. With nothing to offer, it tells the verifier and throws. */
export async function openRequest(invitation: string, held: Held[], options: AnswerOptions): Promise<PendingRequest> {
  const exchange = createExchange(options);
  const request = await exchange.authenticateVerifier(invitation, options.trustedVerifiers);
  const chosen = (await choose(request, held)).map(({ held, match }) => ({
    ...held,
    queryId: match.queryId,
    claims: claimsAsked(held, match),
  }));
  if (!chosen.length) {
    const error = new WalletError('AccessDenied', denials.nothingMatches);
    await exchange.sendErrorToVerifier(error).catch(() => undefined);
    throw error;
  }

  return {
    consent: {
      verifier: { id: request.client.name, name: request.clientName, responseUri: request.responseUri },
      purpose: request.query.definition?.purpose,
      shares: chosen.map(({ id, claims }) => ({ cardId: id, claims })),
    },
    async share() {
      const selection = Object.fromEntries(chosen.map((one) => [one.queryId, [one]]));
      const unsigned = await exchange.constructVerifiablePresentation(selection);
      const signerOf = (thumbprint: string) => chosen.find(({ key }) => key.publicKey.thumbprint === thumbprint)?.key;
      return exchange.shareVerifiablePresentation(
        unsigned.map(({ signingInput, key }) => signingInput && signerOf(key.publicKey.thumbprint)?.sign(signingInput)),
      );
    },
    async decline() {
      await exchange.sendErrorToVerifier(new WalletError('AccessDenied', denials.declined));
    },
  };
}
