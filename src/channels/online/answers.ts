// What happens to a wallet's post: from the form to a logged check-in, and the reply.
import { isObject } from '../../base/json.ts';
import { isProblem, Problem, type Failure } from '../../base/problem.ts';
import { pauseAfter } from '../../base/steps.ts';
import { sharedResponseId } from '../../protocols/openid4vp/request.ts';
import { digestOfPost, parseForm } from '../../protocols/openid4vp/form.ts';
import { keyIdOf, readAnswer, type Answer } from '../../protocols/openid4vp/response.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { answerTo } from './answered.ts';
import type { Reporter } from './reporter.ts';
import type { Session, SessionStore } from './sessions.ts';
import { claim, requireOpen } from './single-use.ts';

/** Faults of the exchange, which the wallet is told. Whether its credential opens the door is for the screen alone. */
const exchangeFaults = new Set([
  'malformed',
  'over-limit',
  'not-a-credential',
  'holder-proof-missing',
  'holder-proof-invalid',
  'wrong-nonce',
  'wrong-audience',
  'log-failed',
  'check-failed',
]);

/** Rejections that the visitor may mend by choosing another credential, or by sharing more of it. */
const lacksSomething = new Set(['wrong-type', 'claim-missing', 'age-unknown']);

export const unknownRequest = () =>
  new Problem('request-unknown', 'This door does not know that request. Scan the code on the screen again.');

export function createAnswers(
  core: ChannelContext,
  sessions: SessionStore,
  report: Reporter,
  onUsed: (session: Session) => void,
) {
  async function checkIn({ request, tolerate }: Session, answer: Answer & { kind: 'presentation' }) {
    const { query, style } = request.template;
    const readerKey: unknown = request.key?.privateKey.export({ format: 'jwk' });
    const { verdict, findings } = await core.door.checkIn({
      channel: 'online',
      presented: { kind: 'tokens', tokens: answer.tokens },
      binding: {
        nonce: request.nonce,
        audience: request.clientId,
        mdocTranscripts: answer.mdocTranscripts,
        ...(isObject(readerKey) && { mdocReaderKey: readerKey }),
        tolerate,
      },
      details: { dialect: style.dialect, encrypted: request.key !== undefined },
    });
    if (verdict.decision !== 'reject') return undefined;
    if (verdict.reasons.some(({ code }) => lacksSomething.has(code))) {
      return (await answerTo(query, findings)).objections[0];
    }
    const refusedProof = findings.status === 'invalid' && !tolerate.length;
    return verdict.reasons.find(
      ({ code }) => exchangeFaults.has(code) || (refusedProof && code === 'holder-proof-nonstandard'),
    );
  }

  /** Resolves when the attempt is logged: with nothing, or with what the wallet is to be told went wrong. */
  return async function take(id: string, body: Buffer): Promise<Failure | undefined> {
    const digest = await digestOfPost(body);
    let session = sessions.byId(id);
    let answer: Answer;
    try {
      const form = await parseForm(body);
      if (id === sharedResponseId) session = sessions.byId(keyIdOf(form)) ?? sessions.byState(form.state);
      if (!session) throw unknownRequest();
      requireOpen(session);
      answer = await readAnswer(form, session.request);
      await pauseAfter(body);
      claim(session, digest);
    } catch (error) {
      if (!isProblem(error)) throw error;
      await report.refused(error, session, digest);
      return error;
    }
    onUsed(session);
    if (answer.kind === 'error') {
      await report.walletError(answer);
      return undefined;
    }
    const fault = await checkIn(session, answer);
    if (fault) report.note(fault);
    return fault;
  };
}
