import type { CredentialFindings, Findings, Holder, Status } from './findings.ts';

const worstFirst: Status[] = ['invalid', 'undecodable', 'unknown-key', 'revoked', 'expired', 'not-yet-valid', 'valid'];
const weakestFirst: Holder[] = ['none', 'other-key', 'subject'];

/** A presentation is as good as its worst credential. */
export function overallFindings(credentials: CredentialFindings[]): Findings {
  const ranked = worstFirst.flatMap((status) => credentials.filter((credential) => credential.status === status));
  return {
    status: ranked[0]?.status ?? 'undecodable',
    holder: weakestFirst.find((holder) => credentials.some((credential) => credential.holder === holder)) ?? 'none',
    reasons: [...new Map(ranked.flatMap(({ reasons }) => reasons).map((reason) => [reason.message, reason])).values()],
    credentials,
  };
}

/** Drops the credentials that no trusted issuer vouches for, unless there is no other. They prove nothing either way. */
export function withoutUntrusted(findings: Findings): Findings {
  const others = findings.credentials.filter(({ status }) => status !== 'unknown-key');
  return others.length > 0 ? overallFindings(others) : findings;
}
