import type { ChannelProblem } from '../topics.ts';

export interface OnlineState {
  /** The text of the QR code to show. */
  uri?: string;
  problem?: ChannelProblem;
}
