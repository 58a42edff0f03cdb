// Checks of one credential: would the door accept it? Nobody is let in, so nothing is shown or used up.
import { randomUUID } from 'node:crypto';
import type { Findings, Format, Presented } from '../../credentials/findings.ts';
import { refusedFindings } from '../../credentials/refusal.ts';
import { parseJsonObject } from '../../base/json.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem, malformed } from '../../base/problem.ts';
import { affordable } from '../../protocols/openid4vp/affordable-json.ts';
import { withoutClaims } from '../../policy/verdict.ts';
import type { Core } from '../../station/core.ts';
import { startAge } from '../online/request-lifetime.ts';
import { checksOf, unreadable, type Checked } from './checks.ts';
import type { Ledger } from './transactions.ts';
import { transactionIdOr } from './requests.ts';

type ApiFormat = Extract<Format, 'ldp_vc' | 'sd-jwt' | 'claim169'>;

const mediaTypes = new Map<string | undefined, ApiFormat>([
  ['application/vc+sd-jwt', 'sd-jwt'],
  ['application/dc+sd-jwt', 'sd-jwt'],
  ['application/vc+cwt', 'claim169'],
]);

export const formatOfMediaType = (type: string | undefined) => mediaTypes.get(type) ?? 'ldp_vc';

/** d83d is CBOR's tag 61, a CWT. */
const detectFormat = (text: string): ApiFormat =>
  /^d83d[\da-f]+$/i.test(text) ? 'claim169' : /^[\w-]+\.[\w-]+\.[\w-]*(~|$)/.test(text) ? 'sd-jwt' : 'ldp_vc';

function presentedAs(format: ApiFormat, text: string): Presented {
  if (format === 'sd-jwt') return { kind: 'tokens', tokens: [text] };
  if (format === 'claim169') {
    if (!/^d[028][\da-f]+$/i.test(text)) throw malformed('The credential is not a CWT written in hex.');
    return { kind: 'file', bytes: Buffer.from(text, 'hex') };
  }
  const credential = parseJsonObject(affordable(text), 'The credential');
  if ('verifiableCredential' in credential) throw malformed('This is a presentation, not a credential.');
  return { kind: 'tokens', tokens: [credential] };
}

/** Statuses are reported apart, since the caller chooses which of them count. */
function withoutStatus(findings: Findings): Findings {
  const cleared = <Part extends Pick<Findings, 'status' | 'reasons'>>(part: Part): Part =>
    part.status === 'revoked' ? { ...part, status: 'valid', reasons: [] } : part;
  const credentials = findings.credentials.map((credential) => ({
    ...cleared(credential),
    checks: { ...credential.checks, revocation: 'none' as const },
  }));
  return { ...cleared(findings), credentials };
}

export function createCredentialChecks({ verifier, door, log, clock }: Core, ledger: Ledger) {
  async function examine(text: string, format: ApiFormat): Promise<Findings> {
    try {
      checkSize('The credential', Buffer.byteLength(text), limits.presentationBytes);
      return await verifier.verify(presentedAs(format, text));
    } catch (error) {
      if (!isProblem(error)) throw error;
      return refusedFindings(error);
    }
  }

  async function check(given: string, stated?: ApiFormat) {
    const text = given.trim();
    const format = stated ?? detectFormat(text);
    const findings = await examine(text, format);
    const [verdict, butForStatus] = await Promise.all([door.preview(findings), door.preview(withoutStatus(findings))]);
    const { status, reasons, credentials } = findings;
    const [credential] = credentials;
    const about = { issuer: credential?.proven?.issuer.id, types: credential?.types };
    log.append({ kind: 'system', action: 'api-credential-checked', status, reasons: verdict.reasons, ...about });
    const [first] = checksOf(findings, verdict, {
      accepted: butForStatus.decision === 'accept',
      acceptsUnknownStatus: verdict.decision === 'accept',
    });
    const message = reasons[0]?.message ?? 'The credential is not in the format that the request names.';
    const checked: Checked =
      first && credential?.format === format
        ? { ...first, text: given }
        : unreadable(given, text ? 'ERR_GENERIC' : 'ERR_EMPTY_VC', message);
    return { checked, verdict: withoutClaims(verdict) };
  }

  return {
    check,
    async submit(text: string, given: string | undefined): Promise<string> {
      const transactionId = transactionIdOr(given);
      const { checked } = await check(text);
      ledger.keep({ kind: 'credential', id: randomUUID(), transactionId, age: startAge(clock), checked });
      return transactionId;
    },
  };
}
