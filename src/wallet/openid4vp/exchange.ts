// The four calls of Inji's OpenID4VP library. Private keys stay with the caller, who is handed what to sign.
import { randomBytes } from 'node:crypto';
import { asText, type JsonObject } from '../../base/json.ts';
import { codeOf, isProblem, messageOf } from '../../base/problem.ts';
import { verifySignature } from '../../crypto/signature.ts';
import { WalletError } from '../errors.ts';
import { bodyOf, formPost, isWebUrl, sendExpectingSuccess, type HttpOptions } from '../http.ts';
import { preparePresentation } from '../../credentials/presentations/present.ts';
import type { Disclosure, UnsignedPresentation } from '../../credentials/presentations/presentation.ts';
import { authenticateClient, clientOf, type TrustedVerifier } from './client.ts';
import { parseQuery, requiredText } from './parameters.ts';
import { requestObjectOf } from './request-object.ts';
import { readRequest, type AuthorizationRequest } from './request.ts';
import { responseFields, transcriptOf, type Answer } from './response.ts';

export interface ExchangeOptions extends HttpOptions {
  clock?: () => Date;
}

export interface VerifierReply {
  status: number;
  body: JsonObject;
}

/** What the holder chose for each input descriptor or credential query, by its id. */
export type Selection = Record<string, Disclosure[]>;

export interface Exchange {
  authenticateVerifier: (
    invitation: string,
    trustedVerifiers?: TrustedVerifier[],
    shouldValidateClient?: boolean,
  ) => Promise<AuthorizationRequest>;
  constructVerifiablePresentation: (selection: Selection) => Promise<UnsignedPresentation[]>;
  /** Takes one signature for each presentation, in their order. */
  shareVerifiablePresentation: (signatures: (Uint8Array | undefined)[]) => Promise<VerifierReply>;
  sendErrorToVerifier: (error: unknown) => Promise<VerifierReply>;
}

type Prepared = UnsignedPresentation & Omit<Answer, 'token'>;

function signed(prepared: Prepared, signature: Uint8Array = new Uint8Array()): Answer {
  const { queryId, format, signingInput: message, key } = prepared;
  if (message && !verifySignature({ algorithm: key.algorithm, message, signature }, key.publicKey)) {
    throw new WalletError('InvalidInput', "A signature is missing, or is not by its presentation's key.");
  }
  return { queryId, format, token: prepared.complete(signature) };
}

/** Holds one exchange at a time: `authenticateVerifier` begins a new one. */
export function createExchange(options: ExchangeOptions = {}): Exchange {
  const { clock = () => new Date() } = options;
  /** `target` is set only once the verifier is known to own it, so that a forged request hears nothing. */
  let current: {
    target?: { responseUri: string; state?: string };
    request?: AuthorizationRequest;
    constructed?: { presentations: Prepared[]; walletNonce: string };
  } = {};

  async function post(url: string, fields: Record<string, string | undefined>): Promise<VerifierReply> {
    // Whatever comes of it, a request is answered once.
    current = {};
    const reply = await sendExpectingSuccess(url, formPost(fields), options);
    return { status: reply.status, body: bodyOf(reply) };
  }

  async function sendErrorToVerifier(error: unknown): Promise<VerifierReply> {
    const { target } = current;
    if (!target) throw new WalletError('MissingInput', 'No verifier is waiting for an answer.');
    return post(target.responseUri, {
      error: codeOf(error) === 'AccessDenied' ? 'access_denied' : 'invalid_request',
      // Only the wallet's own messages are known to hold nothing personal. RFC 6749 allows printable ASCII.
      error_description: isProblem(error) ? error.message.replace(/[^ !#-[\]-~]/g, "'") : 'The wallet failed.',
      state: target.state,
    });
  }

  async function reportingFailure<T>(step: () => Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      // The holder needs to hear of the first failure, not of a failure to report it.
      if (current.target) await sendErrorToVerifier(error).catch(() => undefined);
      throw error;
    }
  }

  const authenticateVerifier = (
    invitation: string,
    trustedVerifiers: TrustedVerifier[] = [],
    shouldValidateClient = true,
  ) =>
    reportingFailure(async () => {
      current = {};
      const query = parseQuery(invitation);
      clientOf(query);
      const requestObject = await requestObjectOf(query, clock(), options);
      const parameters = requestObject?.payload ?? query;
      const client = clientOf(parameters);
      const responseUri = requiredText(parameters, 'response_uri');
      if (!isWebUrl(responseUri))
        throw new WalletError('InvalidInput', "The request's response_uri is not a web address.");
      await authenticateClient({ client, responseUri, requestObject, trustedVerifiers, shouldValidateClient }, options);
      current.target = { responseUri, state: asText(parameters.state) };
      return (current.request = await readRequest(parameters, { client, responseUri }, options));
    });

  const constructVerifiablePresentation = (selection: Selection): Promise<UnsignedPresentation[]> =>
    reportingFailure(async () => {
      const { request } = current;
      if (!request)
        throw new WalletError('MissingInput', 'There is no request to answer. Authenticate a verifier first.');
      const chosen = Object.entries(selection).flatMap(([queryId, all]) => all.map((one) => ({ queryId, ...one })));
      if (!chosen.length) throw new WalletError('InvalidInput', 'No credential was chosen.');
      const walletNonce = randomBytes(16).toString('base64url');
      const { nonce, client } = request;
      const challenge = {
        nonce,
        audience: client.clientId,
        now: clock(),
        mdocTranscript: transcriptOf(request, walletNonce),
      };
      const presentations = await Promise.all(
        chosen.map(async (one) => ({
          queryId: one.queryId,
          format: one.format,
          ...(await preparePresentation(one, challenge)),
        })),
      ).catch((cause: unknown) => {
        const why = isProblem(cause) ? ` ${messageOf(cause)}` : '';
        throw new WalletError('JsonEncodingFailed', `The presentation cannot be written.${why}`, { cause });
      });
      current.constructed = { presentations, walletNonce };
      return presentations;
    });

  const shareVerifiablePresentation = (signatures: (Uint8Array | undefined)[]) =>
    reportingFailure(async () => {
      const { request, constructed } = current;
      if (!request || !constructed) throw new WalletError('MissingInput', 'There is no presentation to share.');
      const answers = constructed.presentations.map((presentation, at) => signed(presentation, signatures[at]));
      return post(request.responseUri, await responseFields(request, answers, constructed.walletNonce));
    });

  return { authenticateVerifier, constructVerifiablePresentation, shareVerifiablePresentation, sendErrorToVerifier };
}
