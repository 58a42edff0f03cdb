import { messageOf, Problem } from '../../base/problem.ts';

/** The Tuvali libraries' codes, and (marked) Lintel's own for limits that those libraries do not have. */
export type TuvaliErrorCode =
  | 'TVV_CON_001' // MTU too small
  | 'TVV_CON_002' // Lintel: a stage timed out
  | 'TVV_TRA_001' // size 0
  | 'TVV_TRA_002' // over 70% of chunks missing
  | 'TVV_TRA_003' // Lintel: past a size cap
  | 'TVV_ENV_001' // Lintel: no credential in the envelope
  | 'TVV_UNK_001' // general
  | 'TVV_UNK_002' // link layer
  | 'TVV_UNK_003' // transfer: bad GCM tag or bad gzip
  | 'TVW_CON_001' // invalid URI
  | 'TVW_CON_002' // MTU not agreed
  | 'TVW_CON_003' // service not found
  | 'TVW_CON_004' // Lintel: nobody advertises this URI
  | 'TVW_REP_001' // retry limit reached
  | 'TVW_UNK_001' // general
  | 'TVW_UNK_002' // link layer
  | 'TVW_UNK_003'; // transfer

/** The message never quotes what was transferred, so it is safe to log. */
export class TuvaliError extends Problem<TuvaliErrorCode> {}

export const asTuvaliError = (error: unknown, fallback: TuvaliErrorCode): TuvaliError =>
  error instanceof TuvaliError ? error : new TuvaliError(fallback, messageOf(error));
