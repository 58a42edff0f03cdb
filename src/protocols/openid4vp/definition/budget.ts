import { Problem } from '../../../base/problem.ts';

/** Takes steps from what one evaluation may do, and throws when none are left. */
export type Spend = (steps: number) => void;

// A definition from the API meets a credential from a visitor on the station's main thread.
const stepsPerEvaluation = 1_000_000;

export function createBudget(): Spend {
  let left = stepsPerEvaluation;
  return (steps) => {
    left -= steps;
    if (left < 0) {
      throw new Problem('over-limit', 'Matching the credential to the request is over the limit of a million steps.');
    }
  };
}
