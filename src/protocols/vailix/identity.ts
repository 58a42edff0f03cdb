import { createHmac, randomBytes } from 'node:crypto';

/** What two people swap, in lower-case hex. Neither value may reach a screen or a log. */
export interface Identity {
  /** The rolling proximity identifier: 16 bytes. */
  rpi: string;
  /** Opens the details of a report about this RPI: 32 bytes. */
  metadataKey: string;
}

export const RPI_BYTES = 16;
export const KEY_BYTES = 32;
const EMOJI = ['🐼', '🦊', '🐨', '🦁', '🐯', '🐸', '🦋', '🐙', '🦄', '🐳'];

export const createMasterKey = (): string => randomBytes(32).toString('hex');

function identityOf(masterKey: string, epoch: number): Identity {
  // Shipped apps key the HMAC with the master key's text, not with its bytes.
  const derive = (text: string) => createHmac('sha256', masterKey).update(text).digest('hex');
  const rpi = derive(String(epoch)).slice(0, 2 * RPI_BYTES);
  return { rpi, metadataKey: derive(`meta:${rpi}`) };
}

export const identityAt = (masterKey: string, durationMs: number, atMs: number): Identity =>
  identityOf(masterKey, Math.floor(atMs / durationMs));

/** Every identity that was current at some time from `from` to `to` inclusive, newest first. */
export function identitiesBetween(masterKey: string, durationMs: number, from: number, to: number): Identity[] {
  const newest = Math.floor(to / durationMs);
  const length = from > to ? 0 : newest - Math.floor(from / durationMs) + 1;
  return Array.from({ length }, (_, age) => identityOf(masterKey, newest - age));
}

/** The part of an RPI that is advertised. */
export const prefixOf = (rpi: string): string => rpi.slice(0, 16);

/** There are only 100 names, so never use one as a key. */
export function displayName(rpiOrPrefix: string): string {
  const sum = Buffer.from(prefixOf(rpiOrPrefix)).reduce((total, code) => total + code, 0);
  return `${EMOJI[sum % 10] ?? ''} ${sum % 100}`;
}

/** A value as the shipped app sends it (raw) or as the plan does (hex text), told apart by length. */
export function readValue(value: Uint8Array, bytes: number): string | undefined {
  const hex = Buffer.from(value).toString(value.length === bytes ? 'hex' : 'latin1');
  // All zeros is an unset buffer, and would match everyone else's.
  return hex.length === 2 * bytes && /^[0-9a-f]+$/i.test(hex) && !/^0+$/.test(hex) ? hex.toLowerCase() : undefined;
}
