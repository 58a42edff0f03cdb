// One request on a hosted Inji Verify, from the first status call to the logged check-in.
import { setTimeout as sleep } from 'node:timers/promises';
import { asReason } from '../../base/reason-codes.ts';
import { Problem } from '../../base/problem.ts';
import type { Reporter } from '../online/reporter.ts';
import { hostPatience, type HostClient } from './client/client.ts';
import type { HostedRequest } from './client/request.ts';
import type { HostedResult } from './client/result.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { describeFailure } from '../../runtime/failure.ts';
import { requestLifetimeMs, type Stopwatch } from '../online/request-lifetime.ts';
import { checkInHosted } from './check-in.ts';

export const hostedTiming = { ...hostPatience, firstRetryMs: 1000, longestRetryMs: 30_000 };
type Timing = typeof hostedTiming;

/** What all requests on one host share. `signal` ends them. */
export interface Link {
  context: ChannelContext;
  report: Reporter;
  client: HostClient;
  signal: AbortSignal;
  timing: Timing;
}

export type Progress = { event: 'active' | 'submitted' | 'closed' } | { event: 'failed'; error: unknown };

const resultAttempts = 4;

/** Doubles with each failure. The random part keeps a venue's doors from all coming back at once. */
export async function backOff({ timing, signal }: Pick<Link, 'timing' | 'signal'>, failures: number): Promise<void> {
  const ms = Math.min(timing.firstRetryMs * 2 ** failures, timing.longestRetryMs) * (0.75 + Math.random() / 4);
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

async function waitForAnswer(link: Link, requestId: string, elapsedMs: Stopwatch, tell: (progress: Progress) => void) {
  let failures = 0;
  while (!link.signal.aborted && elapsedMs() < requestLifetimeMs) {
    const started = performance.now();
    try {
      const status = await link.client.status(requestId);
      if (status !== 'ACTIVE') return status === 'VP_SUBMITTED';
      failures = 0;
      tell({ event: 'active' });
      // A host that does not hold the call is not asked in a tight loop.
      if (performance.now() - started < link.timing.firstRetryMs) await backOff(link, 0);
    } catch (error) {
      // One dropped connection is no reason to take the code off the screen.
      if (failures > 0) tell({ event: 'failed', error });
      await backOff(link, failures++);
    }
  }
  return false;
}

async function fetchResult(link: Link, transactionId: string): Promise<HostedResult> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await link.client.result(transactionId);
    } catch (error) {
      const { code, message } = describeFailure(error);
      if (code === 'over-limit') throw error;
      if (attempt === resultAttempts) throw new Problem('host-failed', `The host gave no result. ${message}`);
      await backOff(link, attempt - 1);
    }
  }
}

export async function follow(
  link: Link,
  request: HostedRequest,
  elapsedMs: Stopwatch,
  tell: (progress: Progress) => void,
) {
  const { context, report, client, signal, timing } = link;
  const submitted = await waitForAnswer(link, request.requestId, elapsedMs, tell);
  tell({ event: submitted ? 'submitted' : 'closed' });
  if (!submitted) return;
  try {
    // Hosts take answers after expiry, and by then someone else stands at the door.
    if (elapsedMs() > requestLifetimeMs + timing.callMs) {
      throw new Problem('request-expired', 'That QR code has expired. Scan the new code on the screen.');
    }
    const result = await fetchResult(link, request.transactionId);
    if (result.kind === 'refused') throw result.problem;
    if (result.kind === 'error') await report.walletError(result);
    else await checkInHosted(context, client.name, request, result.credentials);
  } catch (error) {
    if (signal.aborted) return;
    const reason = asReason(describeFailure(error));
    await context.door.refuse('online', reason, { host: client.name });
    report.note(reason);
  }
}
