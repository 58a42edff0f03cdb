import type { KnownReasonCode } from '../../server/console-api.ts';
import type { Words } from './en.ts';

export interface Translation {
  words: Words;
  /** By the station's stable codes. A code that is missing here is shown in the station's English. */
  reasons: Record<KnownReasonCode, string>;
}
