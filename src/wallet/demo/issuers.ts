// The demo's issuers. Their keys are made for one run and never stored, so nothing they sign is good anywhere else.
import { deflateSync, inflateSync } from 'node:zlib';
import { dayMs } from '../../base/durations.ts';
import type { TrustedIssuer } from '../../credentials/trust-material.ts';
import { decodeBase45, encodeBase45 } from '../../base/base45.ts';
import { fromBase64Url, sha256, toBase64Url } from '../../base/bytes.ts';
import { encodeCbor, expectArray } from '../../base/cbor.ts';
import { passDocType } from '../../credentials/catalogue/documents.ts';
import { readIssuerSigned } from '../../credentials/presentations/mdoc.ts';
import { signMdoc } from '../../passes/issuer/formats/mdoc.ts';
import type { JsonObject } from '../../base/json.ts';
import type { PublicKey } from '../../crypto/public-key.ts';
import { signLinkedData } from '../../passes/issuer/formats/w3c.ts';
import { openIssuer, trustRecordOf } from '../../passes/issuer/issuer.ts';
import { defaultPassType } from '../../passes/pass-type.ts';
import { makePass } from '../../passes/make-pass.ts';
import { drawFace } from './drawn-face.ts';
import { shrinkingFaces } from '../../passes/face.ts';
import { reserveStatusIndex, signStatusLists } from '../../passes/issuer/status-lists.ts';
import type { VisitorId } from './state.ts';
import { visitors } from './visitors.ts';

export interface DemoIssuers {
  /** The partner is trusted, but the door has no status list of theirs. */
  trusted: TrustedIssuer[];
  /** A newly signed pass, as a Claim 169 code and as a JSON-LD credential bound to `holder`. */
  sign(id: VisitorId, holder: PublicKey): Promise<{ code: string; credential: JsonObject; types: string[] }>;
  /** The same pass as an mdoc. */
  signMdoc(id: VisitorId, holder: PublicKey): Promise<{ credential: string; types: string[] }>;
}

const forgedYear = '2001';

const claimedDate = (born: string) => forgedYear + born.slice(forgedYear.length);

function replaceText(bytes: Buffer, from: string, to: string): Buffer {
  return Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');
}

/** Makes the holder older without the issuer's key, in the code and in the credential. */
function forge(code: string, credential: JsonObject, born: string) {
  const claimed = claimedDate(born);
  const cwt = replaceText(inflateSync(decodeBase45(code)), born.replaceAll('-', ''), claimed.replaceAll('-', ''));
  return {
    code: encodeBase45(deflateSync(cwt)),
    credential: JSON.parse(JSON.stringify(credential).replace(born, claimed)) as JsonObject,
  };
}

/** The date may stay on the phone, so the forger also changes its digest, in the part that the issuer signed. */
function forgeMdoc(credential: string, born: string): string {
  const element = [...readIssuerSigned(credential).nameSpaces.values()]
    .flatMap((items) => expectArray(items, 'A namespace').map(encodeCbor))
    .find((item) => item.includes(born));
  if (!element) throw new Error('The pass has no date of birth.');
  const forged = replaceText(element, born, claimedDate(born));
  const bytes = fromBase64Url(credential);
  forged.copy(bytes, bytes.indexOf(element));
  sha256(forged).copy(bytes, bytes.indexOf(sha256(element)));
  return toBase64Url(bytes);
}

export function createDemoIssuers(clock: () => Date): DemoIssuers {
  const [office, partner, stranger] = [openIssuer(), openIssuer(), openIssuer()];
  const taken = new Set<number>();
  const revokedIndex = reserveStatusIndex(taken);
  // With no `fetchedAt`, the lists do not go stale however long the demo is left open.
  const statusLists = signStatusLists(office, [revokedIndex], clock()).map(({ url, content }) => ({ url, content }));

  async function passOf(id: VisitorId) {
    const { person, looks } = visitors[id];
    const issuer = id === 'check' ? partner : id === 'unknown-issuer' ? stranger : office;
    const daysAgo = id === 'expired' ? defaultPassType.validDays + 30 : 0;
    const pass = await makePass(issuer, {
      person,
      faces: shrinkingFaces(drawFace(looks)),
      statusIndex: id === 'revoked' ? revokedIndex : reserveStatusIndex(taken),
      now: new Date(clock().getTime() - daysAgo * dayMs),
    });
    return { issuer, pass };
  }

  return {
    trusted: [
      { ...trustRecordOf(office, 'Demo Pass Office'), statusLists },
      trustRecordOf(partner, 'Demo Partner Club'),
    ],

    async sign(id, holder) {
      const { issuer, pass } = await passOf(id);
      const [code, credential] = [pass.codes[0]?.text ?? '', await signLinkedData(issuer, pass, holder)];
      const shown =
        id === 'altered' ? forge(code, credential, visitors[id].person.dateOfBirth ?? '') : { code, credential };
      return { ...shown, types: ['VerifiableCredential', pass.type.id] };
    },

    async signMdoc(id, holder) {
      const { issuer, pass } = await passOf(id);
      const credential = signMdoc(issuer, pass, holder);
      const born = visitors[id].person.dateOfBirth ?? '';
      return {
        credential: id === 'altered' ? forgeMdoc(credential, born) : credential,
        types: [passDocType(pass.type.id)],
      };
    },
  };
}
