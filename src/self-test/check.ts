import type { TestDoor } from './test-door.ts';

/** What could not be tried here, which is no fault of Lintel's. */
export interface Skipped {
  skipped: string;
}

export interface Check {
  id: string;
  title: string;
  /** Resolves with what it saw, and throws if that is wrong. */
  run(door: TestDoor): Promise<string | Skipped>;
}

export function insist(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Error(otherwise);
}
