import type { Declared } from './declared-contexts.ts';

/** Where a value stands in a document, and the contexts that are active there. */
export interface Place extends Declared {
  path: string;
  /** The member that it is a value of. */
  property: string;
  /** A value of a map keeps the terms of the types around it. */
  inMap?: boolean;
}
