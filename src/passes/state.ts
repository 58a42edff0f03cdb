export interface PassesState {
  /** Changes when the list of passes does. */
  revision: number;
  /** Set while a spreadsheet is being issued. */
  issuing?: { done: number; total: number };
  /** The id of the pass that a wallet downloaded last, and when. */
  downloaded?: { id: string; at: string };
  /** Set while check-ins are marked as a rehearsal. */
  rehearsal: boolean;
  /** Why the station's issuing key cannot be used. */
  problem?: string;
}

declare module '../runtime/topics.ts' {
  interface TopicValues {
    passes: PassesState;
  }
}
