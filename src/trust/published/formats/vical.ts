// ISO/IEC 18013-5 annex C: the verified issuer certificate authority list, a COSE_Sign1 over a CBOR map.
import { sha256 } from '../../../base/bytes.ts';
import { decodeCbor, expectArray, expectBytes, expectMap, isCborMap } from '../../../base/cbor.ts';
import { isText } from '../../../base/json.ts';
import { malformed, Problem } from '../../../base/problem.ts';
import { certificatesOf, parseCose, signedPartOf } from '../../../crypto/cose.ts';
import { verifySignature } from '../../../crypto/signature.ts';
import type { Certificate } from '../../../crypto/x509/certificate.ts';
import { shownText, timeOf, type Edition } from '../edition.ts';
import { entriesOf, type Listing } from '../entries.ts';
import { findSigner, pathOf, type SignedList } from '../signer.ts';

const signsVicals = '1.0.18013.5.1.8';

/** The other members repeat the certificate, and not always rightly: AAMVA wraps `ski` in DER twice. */
function listingOf(info: unknown): Listing {
  const [certificate, docTypes] = ['certificate', 'docType'].map((name) => isCborMap(info) && info.get(name));
  return {
    certificate: certificate instanceof Uint8Array ? certificate : undefined,
    // An asterisk would be read as a family of types.
    types: [docTypes].flat().filter((type): type is string => isText(type) && /^[^*\s\p{C}]{1,200}$/u.test(type)),
  };
}

function editionOf(payload: Uint8Array): Edition {
  const list = expectMap(decodeCbor(payload), 'The VICAL');
  const [version, provider, nextUpdate] = ['version', 'vicalProvider', 'nextUpdate'].map((name) => list.get(name));
  if (!isText(provider) || !isText(version)) throw malformed('The VICAL names no provider or no version.');
  if (!version.startsWith('1.')) throw new Problem('unsupported', `VICAL ${shownText(version)} is not supported.`);
  return {
    kind: 'vical',
    scheme: '',
    provider: shownText(provider),
    // No `sequence`: AAMVA's `vicalIssueID` goes down as well as up.
    issuedAt: timeOf(list.get('date'), 'date'),
    nextUpdate: nextUpdate ? timeOf(nextUpdate, 'next update') : undefined,
    closed: false,
    digest: sha256(payload).toString('hex'),
    ...entriesOf(expectArray(list.get('certificateInfos'), "The VICAL's certificateInfos").map(listingOf)),
    nextSigners: [],
  };
}

export function readVical(bytes: Uint8Array, pinned: Certificate[]): SignedList {
  const message = parseCose(decodeCbor(bytes), 'sign1');
  const payload = expectBytes(message.payload, "The VICAL's payload");
  const signed = signedPartOf(message, payload);
  if (!signed) throw new Problem('unsupported', 'The VICAL is signed in a way that is not supported.');
  const carried = certificatesOf(message);
  const signer = findSigner(carried, pinned, ({ key }) => verifySignature(signed, key));
  if (!signer.purposes?.includes(signsVicals)) {
    throw new Problem('bad-certificate', "The list signer's certificate was not issued for signing VICALs.");
  }
  return { edition: editionOf(payload), path: pathOf(signer, carried, pinned) };
}
