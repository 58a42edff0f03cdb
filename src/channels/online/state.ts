import type { ChannelProblem } from '../../runtime/topics.ts';

export interface OnlineState {
  /** The text of the QR code to show. */
  uri?: string;
  problem?: ChannelProblem;
  /** The latest answer that was turned away before verification, for the operator who is setting a wallet up. */
  lastRefusal?: { at: string; code: string; message: string };
}

/** What a source of requests has for the door screen: a code, the reason why there is none, or nothing yet. */
export type Display = Pick<OnlineState, 'uri' | 'problem'>;

declare module '../../runtime/topics.ts' {
  interface TopicValues {
    online: OnlineState;
  }
}
