// A request takes one answer, for five minutes. The door's own requests and the API's share these rules.
import { Problem } from '../../base/problem.ts';
import { requestLifetimeMs, type Stopwatch } from './request-lifetime.ts';

export interface SingleUse {
  elapsedMs: Stopwatch;
  answer?: { digest: string; at: number };
  /** How many answers to it have been refused. */
  refusals: number;
  /** How many HTTP requests have named it. */
  calls: number;
}

/** One photographed QR code must not escape the rate limit. */
const callsPerRequest = 100;

export const isClosed = ({ answer, elapsedMs }: SingleUse) => answer !== undefined || elapsedMs() >= requestLifetimeMs;

export function requireOpen(request: SingleUse): void {
  if (!isClosed(request)) return;
  throw request.answer
    ? new Problem('request-used', 'That QR code has already been used. Scan the new code on the screen.')
    : new Problem('request-expired', 'That QR code has expired. Scan the new code on the screen.');
}

/** Checks and marks with no await between, so that of parallel answers one alone goes on. */
export function claim(request: SingleUse, digest: string): void {
  requireOpen(request);
  request.answer = { digest, at: performance.now() };
}

/** True for the first calls that name a real request: these are visitors, whatever their address. */
export const vouches = (request: SingleUse | undefined) => request !== undefined && request.calls++ < callsPerRequest;
