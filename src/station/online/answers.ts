// What happens to a wallet's post: from the form to a logged check-in, and the reply.
import type { Reason } from '../../credentials/findings.ts';
import { sha256 } from '../../encoding/bytes.ts';
import { isObject } from '../../encoding/json.ts';
import { excerpt, isProblem, Problem } from '../../encoding/problem.ts';
import { keyIdOf, parseForm, readAnswer, type Answer } from '../../openid4vp/response.ts';
import { describeWalletError, type WalletError } from '../../openid4vp/wallet-error.ts';
import type { Core } from '../core.ts';
import { unanswered } from './answered.ts';
import type { Entry, RequestBook } from './request-book.ts';

/** The last part of the one response URI that pre-registered clients use for every request. */
export const sharedResponseId = 'response';

// One photographed QR code must not fill the log or keep the screen red.
const loggedRefusals = 5;
const retryWindowMs = 5000;

/** Faults of the exchange, which the wallet is told. Whether its credential opens the door is for the screen alone. */
const exchangeFaults = new Set([
  'malformed',
  'over-limit',
  'not-a-credential',
  'holder-proof-missing',
  'holder-proof-invalid',
  'wrong-nonce',
  'wrong-audience',
  'not-what-was-asked',
  'log-failed',
  'check-failed',
]);

export const unknownRequest = () =>
  new Problem('request-unknown', 'This door does not know that request. Scan the code on the screen again.');

/** Why a request can no longer be fetched or answered, if so. */
export function closedBecause(entry: Entry, book: RequestBook): Problem | undefined {
  if (entry.answer) {
    return new Problem('request-used', 'That QR code has already been used. Scan the new code on the screen.');
  }
  if (!book.isExpired(entry)) return undefined;
  return new Problem('request-expired', 'That QR code has expired. Scan the new code on the screen.');
}

export function reportWalletError({ door }: Core, failure: WalletError): void {
  const details = { walletError: excerpt(failure.error, 50), walletSays: excerpt(failure.description, 200) };
  door.refuse('online', { code: 'wallet-error', message: describeWalletError(failure) }, details);
}

interface Listeners {
  onUsed(entry: Entry): void;
  onRefused(reason: Reason): void;
}

export function createAnswers(core: Core, book: RequestBook, { onUsed, onRefused }: Listeners) {
  /** Only someone who saw the screen knows a request, so strangers on the network never reach the log. */
  function report({ code, message }: Reason, entry: Entry | undefined, digest?: string): void {
    const reason = { code, message };
    onRefused(reason);
    if (!entry || entry.refusals++ >= loggedRefusals) return;
    const { answer } = entry;
    if (!answer || answer.digest !== digest || performance.now() - answer.at > retryWindowMs) {
      core.door.refuse('online', reason);
      return;
    }
    // A wallet that sends the same thing twice must not wipe its own visitor's result off the screen.
    core.log.append({ kind: 'system', action: 'online-repeat-refused', channel: 'online', reasons: [reason] });
  }

  async function checkIn({ request, tolerate }: Entry, answer: Answer & { kind: 'presentation' }) {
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
      objections: (verified) => unanswered(query, verified),
      details: { dialect: style.dialect, encrypted: request.key !== undefined },
    });
    if (verdict.decision !== 'reject') return undefined;
    const refusedProof = findings.status === 'invalid' && !tolerate.length;
    return verdict.reasons.find(
      ({ code }) => exchangeFaults.has(code) || (refusedProof && code === 'holder-proof-nonstandard'),
    );
  }

  function requireOpen(entry: Entry | undefined): asserts entry is Entry {
    const problem = entry ? closedBecause(entry, book) : unknownRequest();
    if (problem) throw problem;
  }

  return {
    /** For an answer that was turned away unread. */
    refuse: (id: string, reason: Reason) => report(reason, book.byId(id)),

    /** Resolves when the attempt is logged: with nothing, or with what the wallet is to be told went wrong. */
    async take(id: string, body: string): Promise<Reason | undefined> {
      const digest = sha256(body).toString('base64url');
      let entry = book.byId(id);
      let answer: Answer;
      try {
        const form = parseForm(body);
        if (id === sharedResponseId) entry = book.byId(keyIdOf(form)) ?? book.byState(form.state);
        requireOpen(entry);
        answer = await readAnswer(form, entry.request);
        // Checked again and claimed with no await between, so that of parallel answers one alone goes on.
        requireOpen(entry);
        entry.answer = { digest, at: performance.now() };
      } catch (error) {
        if (!isProblem(error)) throw error;
        report(error, entry, digest);
        return error;
      }
      onUsed(entry);
      if (answer.kind === 'error') {
        reportWalletError(core, answer);
        onRefused({
          code: 'wallet-error',
          message: excerpt(`The wallet sent ${answer.error}: ${answer.description}`, 250),
        });
        return undefined;
      }
      const fault = await checkIn(entry, answer);
      if (fault) onRefused(fault);
      return fault;
    },
  };
}
