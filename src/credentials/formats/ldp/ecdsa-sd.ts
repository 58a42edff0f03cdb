// Data Integrity ECDSA Cryptosuites §3.6.7: a derived ecdsa-sd-2023 proof.
import canonizer, { type Quad, type Term } from 'rdf-canonize';
import { fromMultibase, sha256, startsWith, toBase64Url } from '../../../base/bytes.ts';
import { decodeCbor, expectArray, expectBytes, expectMap, type CborMap } from '../../../base/cbor.ts';
import { asText, type JsonObject } from '../../../base/json.ts';
import { keyFromMulticodec, type PublicKey } from '../../../crypto/public-key.ts';
import { verifySignature } from '../../../crypto/signature.ts';
import { altered, refusal } from '../../refusal.ts';
import { canonicalQuads } from './canonical.ts';
import type { ToVerify } from './proof-hash.ts';
import { blank } from './terms.ts';

const derivedHeader = [0xd9, 0x5d, 0x01];

function readDerivedProof({ proofValue }: JsonObject) {
  const bytes = fromMultibase(asText(proofValue) ?? '', "The proof's value");
  if (!startsWith(bytes, ...derivedHeader)) {
    throw refusal(
      'unsupported',
      "This is the holder's own copy of the credential. The wallet has to derive one to show.",
    );
  }
  const [base, key, signatures, labels, mandatory] = expectArray(
    decodeCbor(bytes.subarray(derivedHeader.length)),
    'The proof',
  );
  return {
    baseSignature: expectBytes(base, "The proof's signature"),
    statementKey: expectBytes(key, "The proof's key"),
    signatures: expectArray(signatures, "The proof's signatures").map((item) => expectBytes(item, 'A signature')),
    labels: expectMap(labels, "The proof's labels"),
    mandatory: new Set(expectArray(mandatory, "The proof's indexes")),
  };
}

/** The statements with the blank node labels that the issuer signed them under. */
function issuersStatements(quads: Quad[], labels: CborMap): string[] {
  const canonical = new Map<string, string>();
  canonicalQuads(quads, 'sha256', canonical);
  const labelOf = (id: string) =>
    `u${toBase64Url(expectBytes(labels.get(Number(id.slice('c14n'.length))), 'A label'))}`;
  const issued = new Map([...canonical].map(([own, id]) => [own, labelOf(id)]));
  // Two nodes under one label would split a signed node, and hide its expiry in the half that nothing reads.
  if (new Set(issued.values()).size < issued.size) throw altered('two of its parts have one label');
  const relabel = (term: Term) => (term.termType === 'BlankNode' ? blank(issued.get(term.value) ?? '') : term);
  return quads
    .map(({ subject, predicate, object, graph }) =>
      canonizer.NQuads.serializeQuad({
        subject: relabel(subject),
        predicate,
        object: relabel(object),
        graph: relabel(graph),
      }),
    )
    .sort();
}

/** A digest that is the same for every disclosure of one credential; undefined unless one of the keys signed it. */
export function verifyDerivedProof(proof: JsonObject, covered: ToVerify, keys: PublicKey[]): Buffer | undefined {
  const { baseSignature, statementKey, signatures, labels, mandatory } = readDerivedProof(proof);
  const statements = issuersStatements(covered.quads, labels);
  const optional = statements.filter((_, index) => !mandatory.has(index));
  const mandatoryHash = sha256(statements.filter((_, index) => mandatory.has(index)).join(''));
  const message = Buffer.concat([covered.optionsHash('sha256'), statementKey, mandatoryHash]);
  if (!keys.some((key) => verifySignature({ algorithm: 'ES256', message, signature: baseSignature }, key)))
    return undefined;

  const key = keyFromMulticodec(statementKey);
  const isSigned = (statement: string, index: number) =>
    verifySignature(
      { algorithm: 'ES256', message: Buffer.from(statement), signature: signatures[index] ?? Buffer.of() },
      key,
    );
  return optional.length === signatures.length && optional.every(isSigned) ? sha256(message) : undefined;
}
