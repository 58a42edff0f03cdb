import type { ReasonCode } from '../../server/console-api.ts';
import type { Words } from './en.ts';

export interface Translation {
  words: Words;
  /** One for each reason code. English needs none: it shows the station's own message. */
  reasons: Record<ReasonCode, string>;
}
