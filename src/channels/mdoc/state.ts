/** `waiting` is for the Bluetooth adapter. */
export type MdocStep = 'waiting' | 'connecting' | 'approving' | 'receiving' | 'checking';

export interface MdocState {
  /** Absent while no visitor is being served. */
  step?: MdocStep;
  /** A trusted authority issues driving licences that the policy takes, so visitors may come with Apple Wallet. */
  expectsLicences: boolean;
}

declare module '../../runtime/topics.ts' {
  interface TopicValues {
    mdoc: MdocState;
  }
}
