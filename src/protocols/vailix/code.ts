// The Vailix QR code. The exchange is one-way: whoever scans it stores the identity in it.
import { Problem } from '../../base/problem.ts';
import { KEY_BYTES, readValue, RPI_BYTES, type Identity } from './identity.ts';
import { MINUTE_MS } from './options.ts';

/** How far another device's clock may run ahead of this one. */
export const CLOCK_ALLOWANCE_MS = 10 * MINUTE_MS;

// A keyboard scanner with Caps Lock on types it in capitals.
export const isVailixCode = (text: string): boolean => /^\s*proto:v\d+:/i.test(text);

export const formatCode = ({ rpi, metadataKey }: Identity, nowMs: number): string =>
  `proto:v1:${rpi}:${nowMs}:${metadataKey}`;

export function parseCode(text: string): Identity & { timestamp: number } {
  const [, rpiText = '', time, keyText = ''] = /^proto:v1:(\w{32}):(\d{1,15}):(\w{64})$/i.exec(text.trim()) ?? [];
  const rpi = readValue(Buffer.from(rpiText), RPI_BYTES);
  const metadataKey = readValue(Buffer.from(keyText), KEY_BYTES);
  if (!rpi || !metadataKey) throw new Problem('vailix-bad-code', 'This is not a Vailix code that Lintel can read.');
  return { rpi, metadataKey, timestamp: Number(time) };
}

export function readFreshCode(text: string, nowMs: number, rpiDurationMs: number): Identity {
  const { timestamp, ...identity } = parseCode(text);
  if (nowMs - timestamp > rpiDurationMs) {
    throw new Problem('vailix-old-code', 'This Vailix code is too old. Open the app for a new one.');
  }
  // Shipped apps pass any future time, which makes a code good for ever.
  if (timestamp - nowMs > CLOCK_ALLOWANCE_MS) {
    throw new Problem('vailix-old-code', 'This Vailix code is dated in the future. Check both clocks.');
  }
  return identity;
}
