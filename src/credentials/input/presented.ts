import { decodeTextFile } from '../../base/bytes.ts';
import { checkDepth, isText } from '../../base/json.ts';
import { checkCount, checkSize, limits } from '../../base/limits.ts';
import type { Presented } from '../findings.ts';
import { notACredential } from '../refusal.ts';
import type { Bundle } from '../unverified.ts';
import { readCode, readContent } from './code.ts';
import { looksLikeToken, readToken } from './token.ts';

function readFile(bytes: Uint8Array, decryptionKeys: Uint8Array[]): Bundle[] {
  checkSize('The presentation', bytes.length, limits.presentationBytes);
  const text = decodeTextFile(bytes);
  if (text === undefined) return readContent(bytes, decryptionKeys);
  if (!text.trim()) throw notACredential('the file is empty');
  return looksLikeToken(text) ? readToken(text) : readCode(Buffer.from(text), decryptionKeys);
}

function bundlesIn(presented: Presented, decryptionKeys: Uint8Array[]): Bundle[] {
  if (presented.kind === 'code') return readCode(presented.bytes, decryptionKeys);
  if (presented.kind === 'file') return readFile(presented.bytes, decryptionKeys);
  checkDepth(presented.tokens, 0);
  const size = presented.tokens.reduce<number>(
    (sum, token) => sum + (isText(token) ? token : JSON.stringify(token)).length,
    0,
  );
  checkSize('The presentation', size, limits.presentationBytes);
  return readToken(presented.tokens);
}

/** Works out what was presented, and verifies nothing. Gives at least one credential, or throws. */
export function readPresented(presented: Presented, decryptionKeys: Uint8Array[]): Bundle[] {
  const bundles = bundlesIn(presented, decryptionKeys);
  checkCount(
    'credentials',
    bundles.flatMap(({ credentials }) => credentials),
  );
  if (bundles.length === 0 || bundles.some(({ credentials }) => credentials.length === 0)) {
    throw notACredential('the presentation is empty');
  }
  return bundles;
}
