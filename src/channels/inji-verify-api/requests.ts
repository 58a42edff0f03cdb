import { randomBytes, randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { epochSeconds } from '../../base/epoch.ts';
import { signJwt } from '../../crypto/jws.ts';
import { compilePatterns } from '../../protocols/openid4vp/definition/filter.ts';
import { requestObjectType } from '../../protocols/openid4vp/request.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { requestLifetimeMs, startStopwatch } from '../online/request-lifetime.ts';
import type { Identity } from '../online/identity.ts';
import { published, type Definitions } from './definitions.ts';
import type { ApiRequest, Transactions } from './transactions.ts';
import { coded } from './refusal.ts';
import type { createdRequest, RequestBody, requestStatus } from './schemas.ts';

const longPollMs = 55_000;
const algorithms = ['RS256', 'ES256', 'ES256K', 'EdDSA'];
const vpFormats = {
  ldp_vp: { proof_type: ['Ed25519Signature2018', 'Ed25519Signature2020', 'RsaSignature2018'] },
  'vc+sd-jwt': { 'sd-jwt_alg_values': algorithms, 'kb-jwt_alg_values': algorithms },
};

export const transactionIdOr = (given: string | undefined) => (given?.trim() ? given : `txn_${randomUUID()}`);

const responseUriOf = ({ baseUrl }: ApiRequest) => `${baseUrl}/vp-submission/direct-post`;

const definitionUriOf = ({ baseUrl, definitionId }: ApiRequest) =>
  definitionId && `${baseUrl}/vp-definition/${encodeURIComponent(definitionId)}`;

function describe(request: ApiRequest): z.output<typeof createdRequest> {
  const { id, transactionId, clientId, nonce, baseUrl } = request;
  const issuedAt = request.issuedAt.getTime();
  const heading = { transactionId, requestId: id, expiresAt: issuedAt + requestLifetimeMs };
  if (clientId.startsWith('did')) return { ...heading, requestUri: `${baseUrl}/vp-request/${id}` };
  return {
    ...heading,
    authorizationDetails: {
      responseType: 'vp_token',
      responseMode: 'direct_post',
      issuedAt,
      clientId,
      presentationDefinition: published(request.definition),
      presentationDefinitionUri: definitionUriOf(request),
      nonce,
      responseUri: responseUriOf(request),
      acceptVPWithoutHolderProof: request.acceptsUnsigned,
      responseCodeValidationRequired: request.needsResponseCode,
    },
  };
}

function stateOf({ outcome, answer, elapsedMs }: ApiRequest): z.output<typeof requestStatus>['status'] {
  if (outcome) return 'VP_SUBMITTED';
  // An answer that came in time may still be on its way to the log.
  return answer || elapsedMs() < requestLifetimeMs ? 'ACTIVE' : 'EXPIRED';
}

function waitForChange(request: ApiRequest, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const left = request.answer ? longPollMs : Math.ceil(requestLifetimeMs - request.elapsedMs()) + 1;
    const timer = setTimeout(resume, Math.min(longPollMs, left));
    function resume(): void {
      clearTimeout(timer);
      request.waiting.delete(resume);
      signal.removeEventListener('abort', resume);
      resolve();
    }
    request.waiting.add(resume);
    signal.addEventListener('abort', resume);
  });
}

export interface Requests {
  create(body: RequestBody): Promise<z.output<typeof createdRequest>>;
  /** While the request is open, it waits for a change. */
  status(id: string, signal: AbortSignal): Promise<z.output<typeof requestStatus>>;
  /** Draft 23, signed with the key in `did.json`. */
  signed(id: string): string;
}

interface Parts {
  transactions: Transactions;
  definitions: Definitions;
  identity: Identity;
  baseUrl: () => Promise<string>;
}

export function createRequests(
  { clock }: ChannelContext,
  { transactions, definitions, identity, baseUrl }: Parts,
): Requests {
  function find(id: string): ApiRequest {
    const request = transactions.request(id);
    if (!request) throw coded(404, 'NO_AUTH_REQUEST', 'There is no request with this id.');
    return request;
  }

  async function definitionFor({ presentationDefinitionId: id, presentationDefinition }: RequestBody) {
    const definition = id ? definitions.get(id) : presentationDefinition;
    if (id && !definition) throw coded(404, 'NO_PRESENTATION_DEFINITION', 'No definition is stored under this id.');
    if (!definition) {
      throw coded(400, 'BOTH_ID_AND_PD_CANNOT_BE_NULL', 'Give a presentationDefinition or a presentationDefinitionId.');
    }
    await compilePatterns(definition);
    return definition;
  }

  return {
    async create(body: RequestBody) {
      const request: ApiRequest = {
        kind: 'request',
        id: `req_${randomUUID()}`,
        transactionId: transactionIdOr(body.transactionId),
        clientId: body.clientId,
        nonce: body.nonce?.trim() ? body.nonce : randomBytes(16).toString('hex'),
        definition: await definitionFor(body),
        ...(body.presentationDefinitionId && { definitionId: body.presentationDefinitionId }),
        baseUrl: await baseUrl(),
        issuedAt: clock(),
        elapsedMs: startStopwatch(clock),
        acceptsUnsigned: body.acceptVPWithoutHolderProof,
        needsResponseCode: body.responseCodeValidationRequired,
        refusals: 0,
        calls: 0,
        waiting: new Set(),
      };
      transactions.keep(request);
      return describe(request);
    },

    async status(id: string, signal: AbortSignal) {
      const request = find(id);
      if (stateOf(request) === 'ACTIVE' && !signal.aborted) await waitForChange(request, signal);
      return { status: stateOf(request) };
    },

    signed(id: string): string {
      const request = find(id);
      const { clientId } = request;
      const uri = definitionUriOf(request);
      const signer = identity.didWebSigner(request.baseUrl);
      const claims = {
        iss: clientId,
        client_id: clientId,
        iat: epochSeconds(request.issuedAt),
        jti: randomUUID(),
        response_type: 'vp_token',
        response_mode: 'direct_post',
        nonce: request.nonce,
        state: id,
        response_uri: responseUriOf(request),
        ...(uri ? { presentation_definition_uri: uri } : { presentation_definition: published(request.definition) }),
        client_metadata: { client_name: clientId, vp_formats: vpFormats },
      };
      return signJwt({ typ: requestObjectType, ...signer.header }, claims, signer);
    },
  };
}
