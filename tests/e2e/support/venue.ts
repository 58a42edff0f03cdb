import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { jwksOf } from '../../../src/passes/issuer/issuer.ts';
import { generateSigningKey } from '../../../src/crypto/signing-key.ts';
import { signPresentation } from '../../../src/credentials/presentations/present.ts';
import { samplePerson, testIssuer } from '../../support/passes.ts';

const folder = mkdtempSync(join(tmpdir(), 'lintel-venue-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

/** Writes a file that lasts as long as this process, and gives its path. */
export function scratchFile(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const venue = testIssuer();
/** Trusted, but the station has no revocation list of it, so each of its passes is a Check. */
const partner = testIssuer();

const [tokenList, bitstringList] = venue.trusted().statusLists;
export const venueId = venue.issuer.id;
const keysOf = ({ issuer }: typeof venue) => JSON.stringify(jwksOf(issuer));

/** The options that make a station trust both. */
export const trustArgs = [
  ...['--key', scratchFile('venue.json', keysOf(venue)), '--key', scratchFile('partner.json', keysOf(partner))],
  ...['--document', `${tokenList.url}=${scratchFile('token-list.jwt', tokenList.content)}`],
  ...['--document', `${bitstringList.url}=${scratchFile('bitstring-list.jwt', bitstringList.content)}`],
];

async function codeOf(issuer: typeof venue, fullName: string, request = {}): Promise<string> {
  const { codes } = await issuer.pass({ person: { ...samplePerson, fullName }, ...request });
  return codes[0].text;
}

/** Claim 169 codes, by what the door makes of them. */
export const codes = {
  valid: (name: string, { withFace = false } = {}) => codeOf(venue, name, { withFace }),
  expired: (name: string) => codeOf(venue, name, { now: new Date('2020-01-01'), withFace: true }),
  toCheck: (name: string) => codeOf(partner, name, { withFace: true }),
};

/** Answers an online request with one of the venue's passes. */
export async function walletHolding(format: 'sd-jwt' | 'ldp_vc', person = samplePerson) {
  const key = generateSigningKey('EdDSA');
  const credential = await venue.credential(await venue.pass({ person, withFace: true }), format, key.publicKey);
  return (request: { nonce: string; audience: string }) =>
    signPresentation({ format, credential, key }, { ...request, now: new Date() });
}
