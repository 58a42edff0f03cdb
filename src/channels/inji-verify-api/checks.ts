// Lintel's findings on a credential, in Inji Verify's words.
import type { CheckResult, CredentialFindings, Findings, Reason } from '../../credentials/findings.ts';
import { isText, type JsonObject } from '../../base/json.ts';
import type { Verdict } from '../../policy/verdict.ts';
import { framework } from './refusal.ts';
import type { Check, CheckOptions, CredentialChecks, VerificationStatus } from './schemas.ts';

/** The door's part in a result. Inji's clients read each credential's result alone, so each carries it. */
interface Ruling {
  accepted: boolean;
  acceptsUnknownStatus: boolean;
}

/** All that any result route says of one credential. */
export interface Checked extends Ruling {
  text: string;
  signature: Check;
  expired: boolean;
  statuses: CredentialChecks['statusCheck'];
  holder: Check | null;
  claims: JsonObject;
}

const passed: Check = { valid: true, error: null };
const failed = (errorCode: string, errorMessage: string): Check => ({
  valid: false,
  error: { errorCode, errorMessage },
});

const holderCodes = new Map([
  ['holder-proof-missing', 'ERR_MISSING_PROOF'],
  ['holder-proof-invalid', 'ERR_SIGNATURE_VERIFICATION_FAILED'],
  ['holder-proof-nonstandard', 'ERR_INVALID_PROOF'],
  ['wrong-nonce', 'ERR_INVALID_NONCE'],
  ['wrong-audience', 'ERR_INVALID_AUD'],
]);

const signatureCodes = new Map([
  ['bad-signature', 'ERR_SIGNATURE_VERIFICATION_FAILED'],
  ['unsigned', 'ERR_MISSING_PROOF'],
  ['untrusted-issuer', 'ERR_INVALID_ISSUER'],
  ['unknown-key', 'ERR_INVALID_ISSUER'],
  ['key-not-issuers', 'ERR_INVALID_ISSUER'],
  ['type-not-trusted', 'ERR_INVALID_TYPE'],
  ['unknown-context', 'ERR_INVALID_CONTEXT'],
  ['not-yet-valid', 'ERR_ISSUANCE_DATE_IS_FUTURE_DATE'],
]);

const checkedApart = new Set(['expired', 'revoked', 'suspended', ...holderCodes.keys()]);
const registeredClaims = new Set(['_sd', '_sd_alg', 'iss', 'cnf', 'sub', 'aud', 'exp', 'nbf', 'iat', 'cti']);

export const unreadable = (text: string, errorCode: string, message: string): Checked => ({
  text,
  accepted: false,
  acceptsUnknownStatus: false,
  signature: failed(errorCode, message),
  expired: false,
  statuses: [],
  holder: null,
  claims: {},
});

function signatureCheck({ proven, status, reasons, format }: CredentialFindings): Check {
  if (proven && status === 'valid') return passed;
  const fault = reasons.find(({ code }) => !checkedApart.has(code)) ?? (proven ? undefined : reasons[0]);
  if (proven && !fault) return passed;
  const startsLater =
    fault?.code === 'not-yet-valid' && format === 'ldp_vc' && proven?.document.validFrom !== undefined;
  const errorCode = startsLater ? 'ERR_VALID_FROM_IS_FUTURE_DATE' : signatureCodes.get(fault?.code ?? '');
  return failed(errorCode ?? 'ERR_GENERIC', fault?.message ?? 'The credential is not proven.');
}

/** One for each purpose. `judged` is the door's view of them all, in which a list that is too old proves nothing. */
function statusChecks({ checks, proven }: CredentialFindings, judged: CheckResult | undefined): Checked['statuses'] {
  const isStale = checks.revocation === 'pass' && judged === 'unknown';
  return (proven?.statusByPurpose ?? []).map(({ purpose, result, doubt }) =>
    result === 'unknown' || isStale
      ? { purpose, ...failed('STATUS_RETRIEVAL_ERROR', doubt ?? "The issuer's status list is too old.") }
      : { purpose, valid: result === 'pass', error: null },
  );
}

/** Null where no proof was checked. A fault of the presentation is every credential's in it. */
function holderCheck({ format, holder, status, reasons }: CredentialFindings, shared: Reason[]): Check | null {
  if (holder !== 'none') return passed;
  const fault = [...reasons, ...shared].find(({ code }) => holderCodes.has(code));
  if (!fault) return format === 'sd-jwt' && status === 'valid' ? passed : null;
  const ofKeyBinding = format === 'sd-jwt' && fault.code === 'holder-proof-invalid';
  return failed(ofKeyBinding ? 'ERR_INVALID_KB_SIGNATURE' : (holderCodes.get(fault.code) ?? ''), fault.message);
}

function claimsOf({ format, claims, proven }: CredentialFindings): JsonObject {
  if (format !== 'sd-jwt') return claims;
  return Object.fromEntries(Object.entries(proven?.document ?? {}).filter(([name]) => !registeredClaims.has(name)));
}

export const checksOf = (findings: Findings, verdict: Verdict, ruling: Ruling): Checked[] =>
  findings.credentials.map((credential, index) => ({
    ...ruling,
    text: isText(credential.source) ? credential.source : JSON.stringify(credential.source),
    signature: signatureCheck(credential),
    expired: credential.checks.dates === 'fail',
    statuses: statusChecks(credential, verdict.credentials[index]?.checks.revocation),
    holder: holderCheck(credential, findings.status === 'valid' ? [] : findings.reasons),
    claims: claimsOf(credential),
  }));

export const checksStatus = ({ skipStatusChecks, statusCheckFilters }: CheckOptions, purpose: string) =>
  !skipStatusChecks && (!statusCheckFilters.length || statusCheckFilters.includes(purpose));

export function detailsOf(checked: Checked, options: CheckOptions): CredentialChecks {
  const { accepted, acceptsUnknownStatus, signature, expired, statuses, claims } = checked;
  const statusCheck = statuses.filter(({ purpose }) => checksStatus(options, purpose));
  const stands = statusCheck.every(({ valid, error }) => valid || (error !== null && acceptsUnknownStatus));
  return {
    allChecksSuccessful: accepted && signature.valid && !expired && stands,
    schemaAndSignatureCheck: signature,
    expiryCheck: signature.valid ? { valid: !expired } : null,
    statusCheck,
    claims: options.includeClaims && signature.valid ? claims : {},
  };
}

/** The first version has no word for a status that is unknown, and fails the whole call. */
export function statusOf({
  accepted,
  acceptsUnknownStatus,
  signature,
  expired,
  statuses,
}: Checked): VerificationStatus {
  if (!signature.valid) return 'INVALID';
  if (statuses.some(({ valid, error }) => !valid && !error)) return 'REVOKED';
  if (expired) return 'EXPIRED';
  const unknown = statuses.find(({ error }) => error)?.error;
  if (unknown && !acceptsUnknownStatus)
    throw framework(500, unknown.errorMessage, `${unknown.errorCode} - ${unknown.errorMessage}`);
  return accepted ? 'SUCCESS' : 'INVALID';
}
