import { Problem } from './problem.ts';

const KiB = 1024;
const MiB = 1024 * KiB;

export const limits = {
  presentationBytes: 8 * MiB,
  codeBytes: 8 * KiB,
  codeInflatedBytes: MiB,
  fileBytes: 20 * MiB,
  imagePixels: 50_000_000,
  pdfPages: 20,
  nesting: 64,
  credentials: 20,
  certificates: 10,
  proofs: 5,
  verificationMs: 2000,
  /** Finding the code in an image or PDF comes before its verification, and has its own time. */
  pictureMs: 10_000,
  statusListBytes: 32 * MiB,
} as const;

export const formatBytes = (bytes: number) => (bytes >= MiB ? `${bytes / MiB} MiB` : `${bytes / KiB} KiB`);

export const overLimit = (what: string, limit: string) =>
  new Problem<'over-limit'>('over-limit', `${what} is over the limit of ${limit}.`);

export function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes > limit) throw overLimit(what, formatBytes(limit));
}

export function checkNesting(depth: number): void {
  if (depth > limits.nesting) throw overLimit('The nesting of the data', `${limits.nesting} levels`);
}

export function checkCount(what: 'credentials' | 'certificates' | 'proofs', items: unknown[]): void {
  if (items.length > limits[what]) throw overLimit(`The number of ${what}`, String(limits[what]));
}
