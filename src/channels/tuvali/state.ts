import type { ChannelProblem } from '../../runtime/topics.ts';

export interface BluetoothState {
  /** The text of the QR code to show; absent while a phone is connected. */
  uri?: string;
  step?: 'connected' | 'secured' | 'receiving' | 'checking';
  /** From 0 to 1, while receiving. */
  progress?: number;
  problem?: ChannelProblem;
}

declare module '../../runtime/topics.ts' {
  interface TopicValues {
    bluetooth: BluetoothState;
  }
}
