// Checks of one credential: as the door would judge a scanned code. Nothing is shown, but a success is a use.
import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import type { Findings, Format, Presented } from '../../credentials/findings.ts';
import { refusedFindings } from '../../credentials/refusal.ts';
import { checkSize, limits } from '../../base/limits.ts';
import { isProblem, malformed } from '../../base/problem.ts';
import { pauseAfter } from '../../base/steps.ts';
import { withoutClaims } from '../../policy/verdict.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { startStopwatch } from '../online/request-lifetime.ts';
import { checksOf, detailsOf, statusOf, unreadable, type Checked } from './checks.ts';
import type { singleStatus, verificationBody, verificationResult } from './schemas.ts';
import type { Transactions } from './transactions.ts';
import { linkedCredentialIn } from './reading.ts';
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

async function presentedAs(format: ApiFormat, text: string): Promise<Presented> {
  if (format === 'sd-jwt') return { kind: 'tokens', tokens: [text] };
  if (format === 'claim169') {
    if (!/^d[028][\da-f]+$/i.test(text)) throw malformed('The credential is not a CWT written in hex.');
    await pauseAfter(text);
    return { kind: 'file', bytes: Buffer.from(text, 'hex') };
  }
  return { kind: 'tokens', tokens: [await linkedCredentialIn(text)] };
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

/** The first version leaves out no check. */
const isSuccess = (checked: Checked) =>
  detailsOf(checked, { skipStatusChecks: false, statusCheckFilters: [], includeClaims: false }).allChecksSuccessful;

export interface SingleCredentials {
  version1(text: string, format: ApiFormat): Promise<z.output<typeof singleStatus>>;
  version2(body: z.output<typeof verificationBody>): Promise<z.output<typeof verificationResult>>;
  /** Gives the transaction's id. The use is recorded here, so that the result can be read any number of times. */
  submit(text: string, transactionId: string | undefined): Promise<string>;
}

export function createCredentialChecks(
  { verifier, door, policy, log, clock }: ChannelContext,
  transactions: Transactions,
): SingleCredentials {
  async function examine(text: string, format: ApiFormat): Promise<Findings> {
    try {
      checkSize('The credential', Buffer.byteLength(text), limits.presentationBytes);
      await pauseAfter(text);
      const presented = await presentedAs(format, text);
      await pauseAfter(text);
      return await verifier.verify(presented);
    } catch (error) {
      if (!isProblem(error) || error.code === 'busy') throw error;
      return refusedFindings(error);
    }
  }

  /** `succeeds` tells whether the caller's options make a success of the result. */
  async function check(given: string, succeeds: (checked: Checked) => boolean, stated?: ApiFormat) {
    await pauseAfter(given);
    const text = given.trim();
    const format = stated ?? detectFormat(text);
    await pauseAfter(text);
    const findings = await examine(text, format);
    await pauseAfter(text);
    // No option of a caller's overrules a door that insists on the status.
    const judged = policy.current().policy.unknownRevocation === 'reject' ? findings : withoutStatus(findings);
    const [verdict, butForStatus] = await Promise.all([door.preview(findings), door.preview(judged)]);
    const { status, reasons, credentials } = findings;
    const [credential] = credentials;
    const [first] = checksOf(findings, verdict, {
      accepted: butForStatus.decision === 'accept',
      acceptsUnknownStatus: verdict.decision === 'accept',
    });
    const message = reasons[0]?.message ?? 'The credential is not in the format that the request names.';
    const checked: Checked =
      first && credential?.format === format
        ? { ...first, text: given }
        : unreadable(given, text ? 'ERR_GENERIC' : 'ERR_EMPTY_VC', message);
    const heading = { kind: 'system', action: 'api-credential-checked', status } as const;
    const result = { checked, verdict: withoutClaims(verdict), mode: door.mode() };
    if (!succeeds(checked)) {
      log.append({
        ...heading,
        reasons: verdict.reasons,
        issuer: credential?.proven?.issuer.id,
        types: credential?.types,
      });
      return result;
    }
    const final = await (verdict.decision === 'accept'
      ? door.decideUnseen(findings, heading)
      : door.decideUnseen(judged, heading, { statusSkipped: true }));
    // Another call or door may have been first since the preview.
    if (final.decision === 'accept') return result;
    return { ...result, checked: { ...checked, accepted: false }, verdict: withoutClaims(final) };
  }

  return {
    async version1(text: string, format: ApiFormat) {
      const { checked, mode } = await check(text, isSuccess, format);
      return { verificationStatus: statusOf(checked), mode };
    },
    async version2({ verifiableCredential, ...options }: z.output<typeof verificationBody>) {
      const succeeds = (checked: Checked) => detailsOf(checked, options).allChecksSuccessful;
      const { checked, verdict, mode } = await check(verifiableCredential, succeeds);
      return { ...detailsOf(checked, options), mode, ...(options.includeVerdict && { verdict }) };
    },
    async submit(text: string, given: string | undefined): Promise<string> {
      const transactionId = transactionIdOr(given);
      const { checked, mode } = await check(text, isSuccess);
      transactions.keep({
        kind: 'credential',
        id: randomUUID(),
        transactionId,
        elapsedMs: startStopwatch(clock),
        checked,
        mode,
      });
      return transactionId;
    },
  };
}
