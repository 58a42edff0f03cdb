import { decodeTextFile } from '../../base/bytes.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { malformed } from '../../base/problem.ts';
import { parseCertificate, type Certificate } from '../../crypto/x509/certificate.ts';
import type { Edition } from './edition.ts';
import { readTrustedEntities } from './formats/etsi-119602.ts';
import { readTrustedList } from './formats/etsi-119612.ts';
import { readVical } from './formats/vical.ts';
import { signersOf, type ListSigner, type SignedList } from './signer.ts';

export interface Reading {
  bytes: Uint8Array;
  /** PEM certificates, for a list that leaves out its signer or its root. */
  certificates: string[];
  now: Date;
}

/** The signature holds, and was made by the first of `signers`. Nothing yet says that any of them is to be believed. */
export interface ReadList {
  edition: Edition;
  signers: ListSigner[];
}

/** A COSE_Sign1, bare or tagged. None of these bytes can begin a text. */
const isCose = ([first, second]: Uint8Array) =>
  first === 0x84 || first === 0x9f || (first === 0xd2 && (second === 0x84 || second === 0x9f));

function readAnyForm(bytes: Uint8Array, pinned: Certificate[], now: Date): SignedList {
  if (isCose(bytes)) return readVical(bytes, pinned);
  const text = decodeTextFile(bytes)?.trim() ?? '';
  if (/^<(!doctype html|html)/i.test(text)) throw malformed("This is a web page. Give the list's own address or file.");
  if (text.startsWith('<')) return readTrustedList(text, pinned, now);
  const compact = text.replace(/\s/g, '');
  if (/^ey[\w-]+\./.test(compact)) return readTrustedEntities(compact, pinned, now);
  const decoded = Buffer.from(compact, /^[\da-f]+$/i.test(compact) ? 'hex' : 'base64');
  if (isCose(decoded)) return readVical(decoded, pinned);
  throw malformed("This is no VICAL, no ETSI trusted list and no wallet's list of issuers.");
}

export function readList({ bytes, certificates, now }: Reading): ReadList {
  checkSize('The list', bytes.length, limits.fileBytes);
  const { edition, path } = readAnyForm(bytes, certificates.map(parseCertificate), now);
  return { edition, signers: signersOf(path, now) };
}
