import type { KnownReasonCode } from '../../server/console-api.ts';
import type { Words } from './en.ts';

/** What the channels say of an attempt that fails before there is a credential to check. */
type ChannelCode =
  | 'wallet-error'
  | 'not-what-was-asked'
  | `request-${'unknown' | 'used' | 'expired'}`
  | 'wrong-state'
  | 'not-encrypted'
  | 'undecryptable'
  | 'cut-off'
  | 'busy'
  | `host-${'failed' | 'down' | 'refused'}`
  | 'attested-by-host'
  | `bluetooth-${'interrupted' | 'no-credential' | 'phone-unsupported' | 'unreadable'}`;

export interface Translation {
  words: Words;
  /** By the station's stable codes. A code that is missing here is shown in the station's English. */
  reasons: Record<KnownReasonCode | ChannelCode, string>;
}
