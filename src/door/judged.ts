import type { Findings, Reason } from '../credentials/findings.ts';
import type { Visitor } from '../people/visitor.ts';
import type { Judgement } from '../policy/judgement.ts';

/** An attempt that the policy has judged, and that has yet to meet the re-entry rule and the head count. */
export interface Judged extends Judgement {
  findings: Findings;
  policyVersion?: number;
  /** Set for someone who was found by name. Otherwise the judged credential says who it is. */
  visitor?: Visitor;
  /** Set for a genuine credential at a door that scans people out. */
  leaving?: boolean;
}

/** An attempt that never came as far as a credential. */
export function turnedAway(reason: Reason): Judged {
  const nothing = { status: 'undecodable' as const, holder: 'none' as const, credentials: [] };
  return {
    findings: { ...nothing, reasons: [] },
    verdict: { decision: 'reject', ...nothing, reasons: [reason] },
    rules: [],
    shown: { claims: [] },
    reentry: { decision: 'accept' },
  };
}

export const judgedIndexesOf = ({ credentialIndex, companionIndexes = [] }: Judged) =>
  credentialIndex === undefined ? [] : [credentialIndex, ...companionIndexes];

/** Whoever came in may leave, even if their credential has since expired or been revoked. */
export const mayLeaveWith = ({ status, credentials }: Findings) =>
  ['valid', 'expired', 'revoked'].includes(status) &&
  credentials.length > 0 &&
  credentials.every(({ proven }) => proven);
