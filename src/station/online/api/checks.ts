// Lintel's findings on a credential, in Inji Verify's words.
import type { CredentialFindings, Findings, Reason } from '../../../credentials/findings.ts';
import { isObject, isText, type JsonObject } from '../../../encoding/json.ts';
import { framework } from './refusal.ts';
import type { Check, CheckOptions, CredentialChecks, VerificationStatus } from './schemas.ts';

/** All that any result route says of one credential. */
export interface Checked {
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
  signature: failed(errorCode, message),
  expired: false,
  statuses: [],
  holder: null,
  claims: {},
});

function signatureCheck({ proven, reasons, source }: CredentialFindings): Check {
  const fault = reasons.find(({ code }) => !checkedApart.has(code)) ?? (proven ? undefined : reasons[0]);
  if (proven && !fault) return passed;
  const startsLater = fault?.code === 'not-yet-valid' && isObject(source) && source.validFrom !== undefined;
  const errorCode = startsLater ? 'ERR_VALID_FROM_IS_FUTURE_DATE' : signatureCodes.get(fault?.code ?? '');
  return failed(errorCode ?? 'ERR_GENERIC', fault?.message ?? 'The credential is not proven.');
}

function statusChecks({ checks, reasons, proven }: CredentialFindings): Checked['statuses'] {
  const purpose = reasons.some(({ code }) => code === 'suspended') ? 'suspension' : 'revocation';
  if (checks.revocation === 'none' || !proven) return [];
  if (checks.revocation !== 'unknown') return [{ purpose, valid: checks.revocation === 'pass', error: null }];
  return [{ purpose, ...failed('STATUS_RETRIEVAL_ERROR', proven.revocationProblem ?? 'The status list is missing.') }];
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

export const checksOf = (findings: Findings): Checked[] =>
  findings.credentials.map((credential) => ({
    text: isText(credential.source) ? credential.source : JSON.stringify(credential.source),
    signature: signatureCheck(credential),
    expired: credential.checks.dates === 'fail',
    statuses: statusChecks(credential),
    holder: holderCheck(credential, findings.status === 'valid' ? [] : findings.reasons),
    claims: claimsOf(credential),
  }));

export const checksStatus = ({ skipStatusChecks, statusCheckFilters }: CheckOptions, purpose: string) =>
  !skipStatusChecks && (!statusCheckFilters.length || statusCheckFilters.includes(purpose));

export function detailsOf({ signature, expired, statuses, claims }: Checked, options: CheckOptions): CredentialChecks {
  const statusCheck = statuses.filter(({ purpose }) => checksStatus(options, purpose));
  return {
    allChecksSuccessful: signature.valid && !expired && statusCheck.every(({ valid }) => valid),
    schemaAndSignatureCheck: signature,
    expiryCheck: signature.valid ? { valid: !expired } : null,
    statusCheck,
    claims: options.includeClaims && signature.valid ? claims : {},
  };
}

/** The first version has no word for a status that is unknown, and fails the whole call. */
export function statusOf({ signature, expired, statuses }: Checked): VerificationStatus {
  if (!signature.valid) return 'INVALID';
  if (statuses.some(({ valid, error }) => !valid && !error)) return 'REVOKED';
  if (expired) return 'EXPIRED';
  const unknown = statuses.find(({ error }) => error)?.error;
  if (unknown) throw framework(500, unknown.errorMessage, `${unknown.errorCode} - ${unknown.errorMessage}`);
  return 'SUCCESS';
}
