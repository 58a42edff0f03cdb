// Requests that wallets answer to a hosted Inji Verify, where the station fetches the results.
import { setMaxListeners } from 'node:events';
import type { Reporter } from '../online/reporter.ts';
import { hostClient, type HostAddress } from './client/client.ts';
import { meetHost, type HostedPlan } from './client/request.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { shownForMs, startStopwatch, type Stopwatch } from '../online/request-lifetime.ts';
import { asChannelProblem } from '../online/setup-problems.ts';
import type { ShownCode } from '../online/state.ts';
import { backOff, follow, hostedTiming, type Link, type Progress } from './follow.ts';

export type HostedOffer = HostAddress & HostedPlan;

export interface Hosted {
  /** Keeps a request of this kind on the screen, or none. */
  offer(next: HostedOffer | undefined): void;
  renewIfStale(): void;
  close(): Promise<void>;
}

export function createHosted(
  context: ChannelContext,
  report: Reporter,
  show: (display: ShownCode) => void,
  timing = hostedTiming,
): Hosted {
  const running = new Set<Promise<void>>();
  let host: { address: string; stop: AbortController } | undefined;
  let showing: AbortController | undefined;
  let shown: { elapsedMs: Stopwatch; replace: () => void } | undefined;

  function run(work: Promise<void>): void {
    running.add(work);
    void work.finally(() => running.delete(work));
  }

  /** `offered` ends the showing of new requests. Those shown before are followed until `link.signal` ends them. */
  async function keepOnScreen(link: Link, offer: HostedOffer, offered: AbortSignal): Promise<void> {
    const display = (next: ShownCode) => offered.aborted || show(next);
    let nextRequest: Awaited<ReturnType<typeof meetHost>> | undefined;
    let failures = 0;

    async function showOne(): Promise<void> {
      nextRequest ??= await meetHost(link.client, offer);
      const elapsedMs = startStopwatch(context.clock);
      const request = await nextRequest();
      if (offered.aborted) return;
      const end = Promise.withResolvers<Progress>();
      shown = { elapsedMs, replace: () => end.resolve({ event: 'active' }) };
      run(
        follow(link, request, elapsedMs, (progress) => {
          if (progress.event === 'active' || progress.event === 'submitted') failures = 0;
          if (progress.event !== 'active') end.resolve(progress);
        }),
      );
      display({ uri: request.invitation });
      const last = await end.promise;
      if (last.event === 'failed') throw last.error;
      if (last.event !== 'active') display({});
      // A host that closes each request at once is not asked for more in a tight loop.
      if (last.event === 'closed' && failures++ > 0) await backOff({ timing, signal: offered }, failures - 2);
    }

    while (!offered.aborted) {
      try {
        await showOne();
      } catch (error) {
        // The host may come back as another version, or with another key.
        nextRequest = undefined;
        display({ problem: asChannelProblem(error) });
        await backOff({ timing, signal: offered }, failures++);
      }
    }
  }

  function offer(next: HostedOffer | undefined): void {
    showing?.abort();
    shown?.replace();
    showing = shown = undefined;
    const address = JSON.stringify([next?.url, next?.token]);
    if (host?.address !== address) {
      host?.stop.abort();
      host = { address, stop: new AbortController() };
      setMaxListeners(0, host.stop.signal);
    }
    if (!next) return;
    const { signal } = host.stop;
    showing = new AbortController();
    show({});
    run(
      keepOnScreen({ context, report, client: hostClient(next, signal, timing), signal, timing }, next, showing.signal),
    );
  }

  return {
    offer,
    renewIfStale(): void {
      if (shown && shown.elapsedMs() >= shownForMs) shown.replace();
    },
    async close(): Promise<void> {
      offer(undefined);
      await Promise.all(running);
    },
  };
}
