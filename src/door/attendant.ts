import type { Reason } from '../credentials/findings.ts';
import { Problem } from '../base/problem.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { StationEvent } from '../runtime/events.ts';
import { attendantMs, type DoorDisplay } from './display.ts';
import type { LogWriter } from './log-writer.ts';
import { doorReasons } from './reasons.ts';
import type { DoorResult } from './state.ts';
import type { Visit } from './visits.ts';

type Final = 'accept' | 'reject';

/** A logged check-in that the attendant can still act on. */
export interface LoggedCheckIn {
  outcome: Omit<DoorResult, 'showMs'>;
  /** What a later entry about it repeats. */
  entry: Pick<NewEntry, 'checkInId' | 'channel' | 'issuer' | 'types' | 'policyVersion' | 'mode'>;
  visit: Visit | undefined;
}

interface OpenCheckIn extends LoggedCheckIn {
  /** The ruling that is being written. */
  busy?: Promise<void>;
  lastAction?: Ruling['action'];
  waiting?: { resolve(decision: Final): void; timer: NodeJS.Timeout };
}

interface Ruling {
  action: 'decide' | 'override' | 'time-out' | 'waive-status';
  decision: Final;
  reason: Reason;
  note?: string;
}

interface Parts {
  folder: DataFolder;
  logWriter: LogWriter;
  display: DoorDisplay;
  emit: (event: StationEvent) => void;
  isAttended: () => boolean;
}

const unanswered: Ruling = { action: 'time-out', decision: 'reject', reason: doorReasons.noAttendant };
const waived: Ruling = { action: 'waive-status', decision: 'accept', reason: doorReasons.statusWaived };

export interface Attendant {
  /** Shows a logged check-in, and gives its final decision: after a Check, the attendant's or the time-out's. */
  receive(checkIn: LoggedCheckIn): Promise<Final>;
  /** Lets a calling program accept a Check for a missing status list, unless the attendant has already decided. */
  statusWaiver(checkIn: LoggedCheckIn): () => Promise<Final>;
  /** Its result has left the screen, so it can no longer be overridden. */
  forget(id: string): void;
  decide(id: string, decision: Final): Promise<void>;
  override(id: string, note: string): Promise<void>;
  close(): Promise<void>;
}

/** The last word on a Check, and overrides of a rejection. Each is logged before anyone is told. */
export function createAttendant({ folder, logWriter, display, emit, isAttended }: Parts): Attendant {
  const open = new Map<string, OpenCheckIn>();

  async function write({ outcome, entry, visit }: LoggedCheckIn, { action, decision, reason, note }: Ruling) {
    const evenIfUsed = action === 'override' || outcome.earlierUse !== undefined;
    // The attendant decided on what the screen said, and cannot have known of a use or a full house since then.
    const isFull = () => decision === 'accept' && action !== 'override' && visit?.hasRoom() === false;
    const wasFull = isFull();
    const claim = !wasFull && (evenIfUsed || visit?.rule === 'accept' || !visit?.earlierHere());
    const hub = decision === 'accept' ? await visit?.consult(claim, evenIfUsed) : undefined;
    return logWriter.commit(() => {
      const earlierUse =
        outcome.earlierUse ?? (decision === 'accept' ? (hub?.earlier ?? visit?.earlierHere()) : undefined);
      const usedMeanwhile = action !== 'override' && !outcome.earlierUse && visit?.rule !== 'accept' && earlierUse;
      const filled = (wasFull || (!hub?.recorded && isFull())) && doorReasons.atCapacity;
      const obstacle = usedMeanwhile ? doorReasons.alreadyUsed(usedMeanwhile) : filled;
      const ruled = obstacle
        ? { decision: 'reject' as const, reasons: [obstacle] }
        : { decision, reasons: decision === 'accept' ? [reason] : [reason, ...outcome.reasons] };
      if (ruled.decision === 'accept') visit?.enter();
      const personal = { pseudonym: visit?.pseudonym, note };
      folder.log.append({
        kind: 'attendant',
        action,
        ...entry,
        ...ruled,
        details: hub && { hub: hub.state },
        personal,
      });
      return { ...ruled, earlierUse };
    });
  }

  async function settle(checkIn: OpenCheckIn, ruling: Ruling): Promise<void> {
    const { id } = checkIn.outcome;
    const done = Promise.withResolvers<undefined>();
    checkIn.busy = done.promise;
    checkIn.lastAction = ruling.action;
    clearTimeout(checkIn.waiting?.timer);
    const ruled = await write(checkIn, ruling).catch((error: unknown) => ({
      decision: 'reject' as const,
      reasons: [logWriter.failed(error)],
    }));
    checkIn.outcome = { ...checkIn.outcome, ...ruled };
    if (checkIn.waiting && ruling === unanswered && !display.isShowing(id)) display.withdraw(id);
    else display.show(checkIn.outcome);
    emit({ event: 'settled', id, mode: checkIn.entry.mode, decision: ruled.decision });
    checkIn.waiting?.resolve(ruled.decision);
    checkIn.waiting = undefined;
    checkIn.busy = undefined;
    done.resolve(undefined);
  }

  function find(id: string, decision: 'review' | 'reject'): OpenCheckIn {
    if (!isAttended()) throw new Problem('unattended', 'This door is unattended, so nobody can decide at it.');
    const checkIn = open.get(id);
    if (checkIn?.outcome.decision !== decision || checkIn.busy) {
      throw new Problem('too-late', 'That visitor is no longer waiting. Ask them to present again.');
    }
    return checkIn;
  }

  return {
    async receive(checkIn: OpenCheckIn): Promise<Final> {
      const { id, decision } = checkIn.outcome;
      open.set(id, checkIn);
      if (decision !== 'review') {
        display.show(checkIn.outcome);
        return decision;
      }
      if (!isAttended()) return settle(checkIn, unanswered).then(() => 'reject');
      const { promise, resolve } = Promise.withResolvers<Final>();
      checkIn.waiting = { resolve, timer: setTimeout(() => void settle(checkIn, unanswered), attendantMs).unref() };
      display.show(checkIn.outcome);
      return promise;
    },
    statusWaiver: (checkIn: OpenCheckIn) => async (): Promise<Final> => {
      while (checkIn.busy) await checkIn.busy;
      if ((checkIn.lastAction ?? 'time-out') === 'time-out') await settle(checkIn, waived);
      return checkIn.outcome.decision === 'accept' ? 'accept' : 'reject';
    },
    forget: (id: string) => void open.delete(id),
    async decide(id: string, decision: Final): Promise<void> {
      const reason = decision === 'accept' ? doorReasons.accepted : doorReasons.rejected;
      await settle(find(id, 'review'), { action: 'decide', decision, reason });
    },
    async override(id: string, note: string): Promise<void> {
      if (!note.trim()) throw new Problem('bad-input', 'An override needs a reason.');
      await settle(find(id, 'reject'), { action: 'override', decision: 'accept', reason: doorReasons.accepted, note });
    },
    async close(): Promise<void> {
      for (const checkIn of [...open.values()]) if (checkIn.waiting && !checkIn.busy) await settle(checkIn, unanswered);
    },
  };
}
