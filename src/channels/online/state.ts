import type { ProfileChoice } from '../../protocols/openid4vp/profiles.ts';
import type { ChannelProblem } from '../../runtime/topics.ts';

export interface OnlineState {
  /** The text of the first QR code to show. */
  uri?: string;
  /** Why there is no code at all. */
  problem?: ChannelProblem;
  /** One for each chosen family of wallets that has a code. */
  codes?: { profile: ProfileChoice; uri: string }[];
  /** Chosen wallets that cannot check in although a code is shown. Readiness and the Online screen both give these. */
  warnings?: ChannelProblem[];
  /** The latest answer that was turned away before verification, for the operator who is setting a wallet up. */
  lastRefusal?: { at: string; code: string; message: string };
}

/** What the door has for one family of wallets: a code, the reason why they cannot check in, both, or nothing yet. */
export type ShownCode = Pick<OnlineState, 'uri' | 'problem'>;

declare module '../../runtime/topics.ts' {
  interface TopicValues {
    online: OnlineState;
  }
}
