import { localTime } from '../base/local-time.ts';
import type { ReasonCode } from '../base/reason-codes.ts';
import type { Reason } from '../credentials/findings.ts';
import { severity } from '../policy/severity.ts';
import type { Decision, EarlierUse, Verdict } from '../policy/verdict.ts';

const reason = (code: ReasonCode, message: string): Reason => ({ code, message });

/** Rounded up, so that whoever comes at that minute gets in. */
const toTheMinute = (time: string) => localTime(new Date(Date.parse(time) + 59_999)).slice(0, 16);

export const doorReasons = {
  alreadyUsed: ({ againAt }: EarlierUse) =>
    reason(
      'already-used',
      againAt
        ? `This visitor has already come in, and may come again from ${toTheMinute(againAt)}.`
        : 'This credential has already been used to come in.',
    ),
  atCapacity: reason('at-capacity', 'The venue is full. Somebody has to leave first.'),
  scannedOut: reason('scanned-out', 'This door scans people out.'),
  accepted: reason('attendant-accepted', 'The attendant accepted this visitor.'),
  rejected: reason('attendant-rejected', 'The attendant turned this visitor away.'),
  statusWaived: reason('revocation-unknown', 'The program that asked for this credential skipped the status check.'),
  noAttendant: reason('no-attendant', 'This credential needs a check by the staff, and nobody made one.'),
  checkFailed: reason('check-failed', 'The check failed because of a fault in the station. Try again.'),
  logFailed: (cause: string) =>
    reason('log-failed', `Nobody can be accepted: the log cannot be written, because ${cause}.`),
};

/** Adds grounds for `decision`. A verdict only ever becomes stricter, and its most serious reasons come first. */
export function tighten(verdict: Verdict, decision: Decision, reasons: Reason[]): Verdict {
  if (reasons.length === 0) return verdict;
  return severity[decision] > severity[verdict.decision]
    ? { ...verdict, decision, reasons: [...reasons, ...verdict.reasons] }
    : { ...verdict, reasons: [...verdict.reasons, ...reasons] };
}
