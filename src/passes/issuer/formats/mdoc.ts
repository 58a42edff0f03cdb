// ISO 18013-5 §9.1.2. The result is the IssuerSigned structure as base64url, as OpenID4VCI delivers it.
import { randomBytes } from 'node:crypto';
import { sha256, toBase64Url } from '../../../base/bytes.ts';
import { encodeCbor, Tag } from '../../../base/cbor.ts';
import { passDocType } from '../../../credentials/catalogue/documents.ts';
import { coseHeader } from '../../../crypto/cose.ts';
import type { PublicKey } from '../../../crypto/public-key.ts';
import type { Issuer } from '../issuer.ts';
import type { Pass } from '../../pass.ts';
import { cborMap, embedded, signCose, toCoseKey } from '../../../crypto/cose-sign.ts';
import { generateSigningKey } from '../../../crypto/signing-key.ts';
import { tokenStatusEntry } from '../status-lists.ts';
import { personClaims } from './claims.ts';

const dateTime = (text: string) => new Tag(text, 0);

export function signMdoc(issuer: Issuer, pass: Pass, holder?: PublicKey): string {
  const docType = passDocType(pass.type.id);
  const elements = { ...personClaims(pass), ...(pass.face && { face: Buffer.from(pass.face, 'base64') }) };
  const items = Object.entries(elements).map(([elementIdentifier, elementValue], digestID) =>
    embedded({ digestID, random: randomBytes(16), elementIdentifier, elementValue }),
  );
  // An mdoc must name a device key. With no holder, it names one that nobody keeps.
  const deviceKey = toCoseKey(holder ?? generateSigningKey('ES256').publicKey);
  const securityObject = {
    version: '1.0',
    digestAlgorithm: 'SHA-256',
    valueDigests: { [docType]: new Map(items.map((item, digestID) => [digestID, sha256(encodeCbor(item))])) },
    deviceKeyInfo: { deviceKey },
    docType,
    validityInfo: {
      signed: dateTime(pass.issuedAt),
      validFrom: dateTime(pass.validFrom ?? pass.issuedAt),
      validUntil: dateTime(pass.expiresAt),
    },
    status: tokenStatusEntry(issuer, pass.statusIndex),
  };
  const issuerAuth = signCose(encodeCbor(embedded(securityObject)), issuer.keys.ES256, {
    unprotected: cborMap([coseHeader.x5chain, issuer.signerCertificate]),
  });
  return toBase64Url(encodeCbor({ nameSpaces: { [docType]: items }, issuerAuth }));
}
