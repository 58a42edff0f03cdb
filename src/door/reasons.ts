import type { ReasonCode } from '../base/reason-codes.ts';
import type { Reason } from '../credentials/findings.ts';
import type { Decision, Verdict } from '../policy/verdict.ts';

const reason = (code: ReasonCode, message: string): Reason => ({ code, message });

export const doorReasons = {
  alreadyUsed: reason('already-used', 'This credential has already been used to come in.'),
  accepted: reason('attendant-accepted', 'The attendant accepted this visitor.'),
  rejected: reason('attendant-rejected', 'The attendant turned this visitor away.'),
  statusWaived: reason('revocation-unknown', 'The program that asked for this credential skipped the status check.'),
  noAttendant: reason('no-attendant', 'This credential needs a check by the staff, and nobody made one.'),
  checkFailed: reason('check-failed', 'The check failed because of a fault in the station. Try again.'),
  logFailed: (cause: string) =>
    reason('log-failed', `Nobody can be accepted: the log cannot be written, because ${cause}.`),
};

const severity: Decision[] = ['accept', 'review', 'reject'];

/** Adds grounds for `decision`. A verdict only ever becomes stricter, and its most serious reasons come first. */
export function tighten(verdict: Verdict, decision: Decision, reasons: Reason[]): Verdict {
  if (reasons.length === 0) return verdict;
  return severity.indexOf(decision) > severity.indexOf(verdict.decision)
    ? { ...verdict, decision, reasons: [...reasons, ...verdict.reasons] }
    : { ...verdict, reasons: [...verdict.reasons, ...reasons] };
}
