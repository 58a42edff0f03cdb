// An answer to a request of the API is a check-in like any other: verified once, judged, logged and shown.
import { randomUUID } from 'node:crypto';
import { asReason } from '../../base/reason-codes.ts';
import type { Reason } from '../../credentials/findings.ts';
import { isProblem } from '../../base/problem.ts';
import { pauseAfter } from '../../base/steps.ts';
import { digestOfPost, parseForm } from '../../protocols/openid4vp/form.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { Reporter } from '../online/reporter.ts';
import { startStopwatch } from '../online/request-lifetime.ts';
import { answerTo } from '../online/answered.ts';
import { claim, requireOpen, vouches } from '../online/single-use.ts';
import type { Access } from './access.ts';
import { checksOf } from './checks.ts';
import { doorDefinitionId } from './definitions.ts';
import { wake, type ApiRequest, type Transactions, type Outcome } from './transactions.ts';
import { coded, plain, Refusal } from './refusal.ts';
import { submissionIn } from './reading.ts';
import { checkFields, type Submission } from './submission.ts';

const emptySubmission: Reason = { code: 'malformed', message: "The wallet's answer names or holds no credential." };

interface Parts {
  transactions: Transactions;
  access: Access;
  report: Reporter;
}

export function createDirectPost(context: ChannelContext, { transactions, access, report }: Parts) {
  async function judge(request: ApiRequest, submission: Submission): Promise<Outcome> {
    if (submission.kind === 'error') {
      await report.walletError(submission);
      return submission;
    }
    const { tokens, answersRequest, fault } = submission;
    // A copy, so that its compiled patterns are not kept for as long as the request.
    const definition = { ...request.definition };
    const { verdict, findings, judgedIndexes, event, waiveStatus } = await context.door.checkIn({
      channel: 'online',
      presented: { kind: 'tokens', tokens },
      binding: {
        ...(answersRequest && { nonce: request.nonce, audience: request.clientId }),
        tolerate: request.acceptsUnsigned ? ['missing'] : [],
      },
      query: request.definitionId === doorDefinitionId ? undefined : (verified) => answerTo({ definition }, verified),
      objections: () => (fault ? [emptySubmission] : []),
      details: { api: 'inji-verify', requestId: request.id },
    });
    const accepted = verdict.decision === 'accept';
    const all = checksOf(findings, verdict, { accepted, acceptsUnknownStatus: accepted });
    // What came along unasked was neither judged nor used up, so it has no part in a success.
    const credentials = verdict.decision === 'reject' ? all : all.filter((_, index) => judgedIndexes.includes(index));
    return { kind: 'presentation', credentials, verdict: event.verdict, mode: event.mode, waiveStatus, fault };
  }

  /** `admitStranger` throws if the caller is over the rate limit. It is asked unless the form names a real request. */
  return async function directPost(body: Buffer, admitStranger: () => void): Promise<{ redirect_uri?: string }> {
    const digest = await digestOfPost(body);
    const { redirectUri } = access.settings();
    const form = await parseForm(body);
    const request = transactions.request(form.state);
    if (!vouches(request)) admitStranger();
    let submission: Submission;
    try {
      checkFields(form);
      if (!request) throw plain(404, '', 'A wallet answered a request that the API does not know.');
      requireOpen(request);
      submission = await submissionIn(form, request);
      await pauseAfter(body);
      if (request.needsResponseCode && !redirectUri) {
        throw coded(
          400,
          'REDIRECT_URI_NOT_FOUND',
          'The request needs a response code, and no redirect address is set.',
        );
      }
      claim(request, digest);
    } catch (error) {
      if (error instanceof Refusal) {
        await report.refused(asReason({ code: error.cause ?? 'malformed', message: error.message }), request, digest);
      }
      if (!isProblem(error)) throw error;
      await report.refused(error, request, digest);
      throw error.code === 'over-limit' || error.code === 'busy' ? error : coded(400, 'invalid_request', error.message);
    }
    request.outcome = await judge(request, submission);
    if (request.needsResponseCode)
      request.responseCode = { value: randomUUID(), elapsedMs: startStopwatch(context.clock), used: false };
    transactions.keep(request);
    wake(request);
    return request.responseCode ? { redirect_uri: `${redirectUri}#response_code=${request.responseCode.value}` } : {};
  };
}
