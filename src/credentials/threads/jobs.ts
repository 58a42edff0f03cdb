import type { Failure } from '../../base/problem.ts';
import type { Binding, Findings, Presented } from '../findings.ts';
import type { TrustedIssuer } from '../trust-material.ts';
import type { LongText } from './long-texts.ts';

/** What a verification thread is asked, and what it answers. */
export interface Jobs {
  /** `issuers` is sent only when it differs from what the thread has. */
  verify: {
    input: { presented: Presented; binding?: Binding; now: Date; issuers?: TrustedIssuer[] };
    output: Findings;
  };
  warmUp: { input: { issuers: TrustedIssuer[] }; output: undefined };
  findCode: { input: { file: Uint8Array }; output: Uint8Array };
}

export type JobRequest = { [Name in keyof Jobs]: { name: Name; input: Jobs[Name]['input'] } }[keyof Jobs];

export type JobReply = { output: unknown; longTexts?: LongText[] } | { problem: Failure };
