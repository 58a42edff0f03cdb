import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../base/problem.ts';
import type { HubAddress } from './postgres/address.ts';
import { hubProblem, openConnection, type Connection } from './postgres/connection.ts';
import { openQuestions } from './postgres/questions.ts';
import { openSharedAdmissions, type Ask } from './admissions.ts';
import { startSync, type SyncParts } from './sync.ts';
import type { Runtime } from '../runtime/runtime.ts';
import type { SharingDoor } from '../people/shared-uses.ts';

const syncEveryMs = 500;
const retryMs = [100, 500, 1000, 2000];
const farewellMs = 1000;

export interface Link {
  /** Sends the last entries, if the hub takes them at once. The rest go at the next start. */
  close(): Promise<void>;
}

/** Keeps this station in step with one hub, through any number of outages. `report` gets no problem once it is. */
export function openLink(
  runtime: Runtime & SharingDoor,
  address: () => HubAddress,
  parts: Omit<SyncParts, 'admissions' | 'fetched'>,
  report: (problem?: Problem) => void,
): Link {
  const closing = new AbortController();
  const fetched: SyncParts['fetched'] = {};
  let connection: Connection | undefined;
  let ask: Ask | undefined;
  let connected = false;
  let failures = 0;
  let missedAnswers = 0;

  function setProblem(problem?: Problem): void {
    connected = !problem;
    if (!closing.signal.aborted) report(problem);
  }

  const admissions = openSharedAdmissions(runtime, {
    connected: () => connected,
    async ask(question) {
      const answer = await ask?.(question);
      if (!answer && ask) {
        missedAnswers++;
        setProblem(new Problem('hub-unavailable', 'The hub cannot be used: it does not answer in time.'));
      }
      return answer;
    },
  });

  /** False once the link is closing. */
  const pause = (ms: number) => sleep(ms, true, { signal: closing.signal }).catch(() => false);

  async function stayConnected(): Promise<void> {
    let opened: Connection | undefined;
    let lost: Problem | undefined;
    function drop(error: unknown): void {
      if (lost) return;
      lost = hubProblem(error);
      ask = undefined;
      opened?.close();
      setProblem(lost);
    }
    try {
      connection = opened = await openConnection(address(), drop);
      closing.signal.throwIfAborted();
      const sync = await startSync(runtime, opened, { ...parts, admissions, fetched });
      ask = openQuestions(opened.query, runtime.stationId, drop);
      do {
        const missedBefore = missedAnswers;
        await sync.exchangeUses();
        if (!lost && missedAnswers === missedBefore) setProblem();
        await sync.exchangeRest();
        failures = 0;
      } while (await pause(syncEveryMs));
      await sync.farewell();
    } catch (error) {
      drop(error);
    } finally {
      opened?.close();
    }
  }

  async function run(): Promise<void> {
    do await stayConnected();
    while (await pause(retryMs[Math.min(failures++, retryMs.length - 1)] ?? 0));
  }

  runtime.door.shareAdmissions(admissions.forDoor);
  const running = run();

  return {
    async close(): Promise<void> {
      closing.abort();
      const impatience = setTimeout(() => connection?.close(), connected ? farewellMs : 0);
      await running;
      clearTimeout(impatience);
    },
  };
}
