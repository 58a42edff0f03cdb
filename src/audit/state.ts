/** An export, a backup or a chain check that takes a while. */
export interface Job {
  id: string;
  state: 'running' | 'done' | 'failed';
  /** From 0 to 1. */
  progress: number;
  problem?: string;
  /** What the operator should know of a job that is done. */
  warning?: string;
}

export interface AuditState {
  /** The number of the newest entry: screens read again when it changes. */
  lastSeq: number;
  /** The latest few. */
  jobs: Job[];
}

declare module '../runtime/topics.ts' {
  interface TopicValues {
    audit: AuditState;
  }
}
