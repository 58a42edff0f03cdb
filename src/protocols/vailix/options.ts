import { z } from 'zod';

export const MINUTE_MS = 60_000;
export const DAY_MS = 24 * 60 * MINUTE_MS;

function between(least: number, most: number, message: string) {
  return z.int(message).min(least, message).max(most, message);
}

function isServerAddress(text: string): boolean {
  const url = URL.parse(text);
  if (!url || url.username || url.password || /[?#]/.test(text)) return false;
  // Each request carries the app secret.
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  return url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback);
}

const serverAddress = z
  .string()
  .trim()
  .max(500)
  .refine(
    (text) => text === '' || isServerAddress(text),
    'A server’s address starts with https:// and has no password, "?" or "#".',
  )
  .default('');

/** Named as in the Vailix library. */
export const vailixOptions = z
  .object({
    autoAcceptIncomingPairs: z.boolean().default(true),
    bleDiscoveryTimeoutMs: between(2_000, 5 * MINUTE_MS, 'People stay listed for 2 to 300 seconds.').default(15_000),
    /** In dBm. Null lists everyone in range. */
    proximityThreshold: between(-100, -20, 'The weakest signal is from -100 to -20 dBm.').nullable().default(-70),
    rpiDurationMs: between(MINUTE_MS, DAY_MS, 'An identifier lasts from 1 minute to 24 hours.').default(15 * MINUTE_MS),
    rescanIntervalMs: between(0, DAY_MS, 'The time between two pairings is from 0 to 24 hours.').default(0),
    reportDays: between(1, 60, 'Contacts are kept for 1 to 60 days.').default(14),
    reportUrl: serverAddress,
    downloadUrl: serverAddress,
    serviceUUID: z
      .string()
      .trim()
      .toLowerCase()
      .pipe(z.guid('The service UUID has the form a1b2c3d4-e5f6-7890-abcd-ef1234567890.'))
      .default('a1b2c3d4-e5f6-7890-abcd-ef1234567890'),
  })
  .refine(
    (options) => options.rescanIntervalMs <= options.rpiDurationMs,
    'The time between two pairings cannot be longer than an identifier lasts.',
  );

export type VailixOptions = z.infer<typeof vailixOptions>;

/** It travels in a header. */
export const appSecret = z
  .string()
  .trim()
  .regex(/^[ -~]{0,500}$/, 'The app secret has at most 500 characters, with no accents or line breaks.');
