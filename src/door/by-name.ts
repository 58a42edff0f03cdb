import type { NameDoor } from '../people/people.ts';
import type { CheckIn } from './attempt.ts';
import type { Judged } from './judged.ts';
import { doorReasons } from './reasons.ts';
import type { Recorder } from './recorder.ts';

/** The attendant is already at the screen, so a Check is answered before anything is logged. */
export const checkingInByName =
  (recorder: Recorder, conclude: (judged: Judged) => Promise<CheckIn>): NameDoor['checkInByName'] =>
  async (judged, confirmed) => {
    const { verdict, earlierUse } = await recorder.preview(judged);
    const isCheck = verdict.decision === 'review';
    if (isCheck && !confirmed) return { decision: 'review', reasons: verdict.reasons, earlierUse };
    const accepted: Partial<Judged> = {
      verdict: { ...verdict, decision: 'accept', reasons: [doorReasons.accepted] },
      reentry: earlierUse ? { ...judged.reentry, decision: 'accept' } : judged.reentry,
    };
    const { decision, reasons } = (await conclude({ ...judged, ...(isCheck && accepted) })).verdict;
    return { decision, reasons, earlierUse };
  };
