import type { Reason } from '../credentials/findings.ts';
import { Problem } from '../base/problem.ts';
import type { NewEntry } from '../runtime/audit-entry.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import type { StationEvent } from '../runtime/events.ts';
import { attendantMs, type Display } from './display.ts';
import type { Ledger } from './log-writer.ts';
import { doorReasons } from './reasons.ts';
import type { DoorResult } from './state.ts';
import type { Use } from './uses.ts';

type Final = 'accept' | 'reject';

/** A logged check-in that the attendant can still act on. */
export interface Visit {
  outcome: Omit<DoorResult, 'showMs'>;
  /** What a later entry about it repeats. */
  entry: Pick<NewEntry, 'checkInId' | 'channel' | 'issuer' | 'types' | 'policyVersion' | 'mode'>;
  use: Use | undefined;
}

interface OpenVisit extends Visit {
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
  ledger: Ledger;
  display: Display;
  emit: (event: StationEvent) => void;
  isAttended: () => boolean;
}

const unanswered: Ruling = { action: 'time-out', decision: 'reject', reason: doorReasons.noAttendant };
const waived: Ruling = { action: 'waive-status', decision: 'accept', reason: doorReasons.statusWaived };

/** The last word on a Check, and overrides of a rejection. Each is logged before anyone is told. */
export function createAttendant({ folder, ledger, display, emit, isAttended }: Parts) {
  const visits = new Map<string, OpenVisit>();

  async function write({ outcome, entry, use }: Visit, { action, decision, reason, note }: Ruling) {
    const evenIfUsed = action === 'override' || outcome.earlierUse !== undefined;
    const claim = decision === 'accept' && (evenIfUsed || use?.rule === 'accept' || !use?.earlierHere());
    const hub = decision === 'accept' ? await use?.consult(claim, evenIfUsed) : undefined;
    return ledger.commit(() => {
      const earlierUse =
        outcome.earlierUse ?? (decision === 'accept' ? (hub?.earlier ?? use?.earlierHere()) : undefined);
      // The attendant judged what the screen said. A use since then is news to them.
      const usedMeanwhile = action !== 'override' && earlierUse !== outcome.earlierUse && use?.rule !== 'accept';
      const ruled = usedMeanwhile
        ? { decision: 'reject' as const, reasons: [doorReasons.alreadyUsed] }
        : { decision, reasons: decision === 'accept' ? [reason] : [reason, ...outcome.reasons] };
      if (ruled.decision === 'accept') use?.record();
      const personal = { pseudonym: use?.pseudonym, note };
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

  async function settle(visit: OpenVisit, ruling: Ruling): Promise<void> {
    const { id } = visit.outcome;
    const done = Promise.withResolvers<undefined>();
    visit.busy = done.promise;
    visit.lastAction = ruling.action;
    clearTimeout(visit.waiting?.timer);
    const ruled = await write(visit, ruling).catch((error: unknown) => ({
      decision: 'reject' as const,
      reasons: [ledger.failed(error)],
    }));
    visit.outcome = { ...visit.outcome, ...ruled };
    if (visit.waiting && ruling === unanswered && !display.isShowing(id)) display.withdraw(id);
    else display.show(visit.outcome);
    emit({ event: 'settled', id, mode: visit.entry.mode, decision: ruled.decision });
    visit.waiting?.resolve(ruled.decision);
    visit.waiting = undefined;
    visit.busy = undefined;
    done.resolve(undefined);
  }

  function find(id: string, decision: 'review' | 'reject'): OpenVisit {
    if (!isAttended()) throw new Problem('unattended', 'This door is unattended, so nobody can decide at it.');
    const visit = visits.get(id);
    if (visit?.outcome.decision !== decision || visit.busy) {
      throw new Problem('too-late', 'That visitor is no longer waiting. Ask them to present again.');
    }
    return visit;
  }

  return {
    /** Shows a logged check-in, and gives its last word. */
    async receive(visit: OpenVisit): Promise<Final> {
      const { id, decision } = visit.outcome;
      visits.set(id, visit);
      if (decision !== 'review') {
        display.show(visit.outcome);
        return decision;
      }
      if (!isAttended()) return settle(visit, unanswered).then(() => 'reject');
      const { promise, resolve } = Promise.withResolvers<Final>();
      visit.waiting = { resolve, timer: setTimeout(() => void settle(visit, unanswered), attendantMs).unref() };
      display.show(visit.outcome);
      return promise;
    },
    /** A program's word stands in for an attendant's that was not given, and never against one that was. */
    statusWaiver: (visit: OpenVisit) => async (): Promise<Final> => {
      while (visit.busy) await visit.busy;
      if ((visit.lastAction ?? 'time-out') === 'time-out') await settle(visit, waived);
      return visit.outcome.decision === 'accept' ? 'accept' : 'reject';
    },
    forget: (id: string) => void visits.delete(id),
    async decide(id: string, decision: Final): Promise<void> {
      const reason = decision === 'accept' ? doorReasons.accepted : doorReasons.rejected;
      await settle(find(id, 'review'), { action: 'decide', decision, reason });
    },
    async override(id: string, note: string): Promise<void> {
      if (!note.trim()) throw new Problem('bad-input', 'An override needs a reason.');
      await settle(find(id, 'reject'), { action: 'override', decision: 'accept', reason: doorReasons.accepted, note });
    },
    async close(): Promise<void> {
      for (const visit of [...visits.values()]) if (visit.waiting && !visit.busy) await settle(visit, unanswered);
    },
  };
}
