import { randomBytes } from 'node:crypto';
import type { Presented } from '../credentials/findings.ts';
import { anyIssuer, trustedIssuer } from '../credentials/trust-material.ts';
import { asText, isObject, isText, type Json, type JsonObject } from '../base/json.ts';
import { excerpt } from '../base/problem.ts';
import type { Card, WalletIssuer } from './contents.ts';
import { WalletError } from './errors.ts';
import { toPixelPass } from './pixelpass.ts';

/** A card for the credential, if one of these issuers signed it and it is valid now. */
export async function verifiedCard(presented: Presented, issuers: WalletIssuer[], now: Date): Promise<Card> {
  // A station that never opens its companion wallet verifies only in its workers.
  const [{ verifyPresented }, { createKeyring }] = await Promise.all([
    import('../credentials/verify.ts'),
    import('../credentials/keyring.ts'),
  ]);
  let refusal: string | undefined;
  for (const { url, ...issuer } of issuers) {
    const keyring = createKeyring([trustedIssuer({ ...issuer, id: anyIssuer })]);
    const { status, reasons, credentials } = await verifyPresented(presented, { keyring, now });
    const [found, another] = credentials;
    if (another) throw new WalletError('InvalidCredential', 'This holds several credentials. Add one at a time.');
    if (status === 'valid' && found?.proven) {
      const { format, types, claims, source: credential } = found;
      const { document, typeIris, face } = found.proven;
      const label = { id: randomBytes(4).toString('hex'), issuerName: issuer.name, addedAt: now.toISOString() };
      return { ...label, format, types, claims, credential, document, typeIris, face };
    }
    // The issuer whose key signed knows best what is wrong.
    if (status !== 'unknown-key' && (!refusal || found?.proven)) refusal = reasons[0]?.message;
  }
  if (refusal) throw new WalletError('InvalidCredential', `The credential is not stored. ${refusal}`);
  throw new WalletError(
    'UntrustedIssuer',
    "The credential is not stored: none of this wallet's trusted issuers signed it.",
  );
}

/** The Claim 169 codes that a card is or holds, by their labels. */
function claim169Codes({ format, credential, claims }: Card): Map<string, string> {
  if (format === 'claim169' && isText(credential)) return new Map([['claim169', credential]]);
  const embedded = Object.entries(isObject(claims.claim169) ? claims.claim169 : {});
  return new Map(embedded.filter((entry): entry is [string, string] => isText(entry[1])));
}

const pixelPassLabel = 'pixelpass';

/** The text of a QR code. By default, as in Inji: the first Claim 169 code, or else the whole credential. */
export function codeOfCard(card: Card, label?: string): string {
  const codes = claim169Codes(card);
  const code = label === undefined ? [...codes.values()][0] : codes.get(label);
  if (code !== undefined) return code;
  if ((label ?? pixelPassLabel) === pixelPassLabel && card.format !== 'claim169') return toPixelPass(card.credential);
  throw new WalletError(
    'NoCode',
    `This card has no code "${excerpt(label ?? '')}". It has: ${codeLabels(card).join(', ')}.`,
  );
}

const codeLabels = (card: Card) => [
  ...claim169Codes(card).keys(),
  ...(card.format === 'claim169' ? [] : [pixelPassLabel]),
];

const technical = new Set('id type iss sub vct iat nbf exp cnf status claim169 face portrait photo'.split(' '));

/** An mdoc's elements stand under their namespaces. */
function plainClaims({ format, claims }: Card): JsonObject {
  const spaces = Object.values(claims);
  const nested = format === 'mso_mdoc' && spaces.every(isObject);
  return nested ? Object.fromEntries(spaces.flatMap((space) => Object.entries(space))) : claims;
}

const asLine = (value: Json | undefined) => excerpt(asText(value) ?? JSON.stringify(value ?? null), 120);

/** What a person sees of a card. */
export interface CardView extends Pick<Card, 'id' | 'format' | 'face' | 'boundTo' | 'addedAt'> {
  type: string;
  issuer: string;
  name?: string;
  claims: { name: string; value: string }[];
  /** The labels of its QR codes. */
  codes: string[];
}

export function viewOf(card: Card): CardView {
  const { id, format, types, issuerName, face, boundTo, addedAt } = card;
  const claims = plainClaims(card);
  return {
    id,
    format,
    type:
      types
        .at(-1)
        ?.split(/[./#:]/)
        .at(-1) ?? 'Credential',
    issuer: issuerName,
    name: asText(claims.fullName ?? claims.name),
    face,
    claims: Object.entries(claims)
      .filter(([name]) => !technical.has(name))
      .map(([name, value]) => ({ name: excerpt(name), value: asLine(value) })),
    codes: codeLabels(card),
    boundTo,
    addedAt,
  };
}
