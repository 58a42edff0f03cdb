import { z } from 'zod';
import { formatOfMediaType } from '../credentials.ts';
import { published } from '../definitions.ts';
import { plain } from '../refusal.ts';
import * as schemas from '../schemas.ts';
import { formType } from '../../../base/http-body.ts';
import { textInSteps } from '../../../base/steps.ts';
import { route } from './route.ts';
import { endSession, sessionOf, startSession } from './session.ts';

const creation = {
  method: 'post',
  json: schemas.requestBody,
  status: 201,
  output: schemas.createdRequest,
  errors: { 400: 'BOTH_ID_AND_PD_CANNOT_BE_NULL, or a body that cannot be used', 404: 'NO_PRESENTATION_DEFINITION' },
} as const;

const noResult = "INVALID_TRANSACTION_ID, NO_VP_SUBMISSION, or the wallet's own error code";
const unusableResult = 'TOKEN_MATCHING_FAILED, INVALID_VP_TOKEN, RESPONSE_CODE_NOT_USED';
const statusUnknown = 'A status list could not be checked';
const text = z.string();

export const routes = [
  route({
    ...creation,
    name: 'createRequest',
    path: '/vp-request',
    summary: 'Make a request for a presentation',
    run: ({ api, body }) => api.requests.create(body),
  }),
  route({
    ...creation,
    name: 'createSessionRequest',
    path: '/vp-session-request',
    summary: 'Make a request, and set the cookie transaction_id',
    async run({ c, api, body }) {
      const created = await api.requests.create(body);
      startSession(c, created.transactionId);
      return created;
    },
  }),
  route({
    name: 'getStatus',
    method: 'get',
    path: '/vp-request/:requestId/status',
    summary: 'Wait up to 55 seconds for an answer',
    output: schemas.requestStatus,
    errors: { 404: 'NO_AUTH_REQUEST' },
    run: ({ c, api, id }) => api.requests.status(id, c.req.raw.signal),
  }),
  route({
    name: 'getSignedRequest',
    method: 'get',
    path: '/vp-request/:requestId',
    summary: 'Fetch a request as a signed JWT',
    forWallets: true,
    mediaType: 'application/oauth-authz-req+jwt',
    output: text,
    errors: { 404: 'NO_AUTH_REQUEST' },
    run: ({ api, id }) => api.requests.signed(id),
  }),
  route({
    name: 'getDefinition',
    method: 'get',
    path: '/vp-definition/:id',
    summary: 'Fetch a stored presentation definition',
    forWallets: true,
    output: schemas.definitionSchema,
    errors: { 404: 'No such definition; the body is empty' },
    run({ api, id }) {
      const definition = api.definitions.get(id);
      if (!definition) throw plain(404, '');
      return published(definition);
    },
  }),
  route({
    name: 'getDidDocument',
    method: 'get',
    path: '/did.json',
    summary: 'Fetch the key that signs requests',
    forWallets: true,
    output: schemas.didDocument,
    errors: { 500: 'DID_CREATION_FAILED' },
    run: ({ api }) => api.didDocument(),
  }),
  route({
    name: 'submit',
    method: 'post',
    path: '/vp-submission/direct-post',
    summary: 'Answer a request with a presentation or an error',
    forWallets: true,
    raw: { [formType]: schemas.submissionForm },
    large: true,
    output: schemas.submissionReply,
    errors: {
      400: 'invalid_request, INVALID_VP_TOKEN, REDIRECT_URI_NOT_FOUND, or plain text such as INVALID_PRESENTATION_SUBMISSION',
      404: 'The state is unknown; the body is empty',
    },
    run: ({ api, body, admitStranger }) => api.directPost(body, admitStranger),
  }),
  route({
    name: 'getResult',
    method: 'get',
    path: '/vp-result/:transactionId',
    summary: 'Read the result of a transaction',
    output: schemas.result,
    errors: { 400: 'RESPONSE_CODE_NOT_USED', 404: noResult, 500: statusUnknown },
    run: ({ api, id }) => api.results.version1(id),
  }),
  route({
    name: 'getDetailedResult',
    method: 'post',
    path: '/v2/vp-results/:transactionId',
    summary: 'Read the result of a transaction, check by check',
    json: schemas.resultOptions,
    output: schemas.detailedResult,
    errors: { 400: unusableResult, 404: noResult },
    run: ({ api, id, body }) => api.results.version2(id, body),
  }),
  route({
    name: 'getSessionResult',
    method: 'post',
    path: '/vp-session-results',
    summary: 'Read the result of the transaction in the cookie, and clear the cookie',
    json: schemas.sessionOptions,
    output: schemas.detailedResult,
    errors: {
      400: `MALFORMED_COOKIE, RESPONSE_CODE_NOT_FOUND, RESPONSE_CODE_NOT_MATCHING, RESPONSE_CODE_EXPIRED, RESPONSE_CODE_USED, ${unusableResult}`,
      401: 'VP_SESSION_INVALID, or the token is missing or wrong',
      404: noResult,
    },
    async run({ c, api, body }) {
      const result = await api.results.version2(sessionOf(c), body);
      endSession(c);
      return result;
    },
  }),
  route({
    name: 'verifyCredential',
    method: 'post',
    path: '/vc-verification',
    summary: 'Check one credential; its Content-Type names the format',
    raw: {
      'application/vc+ld+json': z.looseObject({}),
      'application/vc+sd-jwt': text,
      'application/dc+sd-jwt': text,
      'application/vc+cwt': text.describe('Hex.'),
    },
    large: true,
    output: schemas.singleStatus,
    errors: { 500: statusUnknown },
    run: async ({ c, api, body }) =>
      api.credentials.version1(await textInSteps(body), formatOfMediaType(c.req.header('content-type'))),
  }),
  route({
    name: 'verifyCredentialInDetail',
    method: 'post',
    path: '/v2/vc-verification',
    summary: 'Check one credential, check by check',
    json: schemas.verificationBody,
    large: true,
    output: schemas.verificationResult,
    errors: { 400: 'A body that cannot be used' },
    run: ({ api, body }) => api.credentials.version2(body),
  }),
  route({
    name: 'submitCredential',
    method: 'post',
    path: '/vc-submission',
    summary: 'Check one credential, and keep the result under a transaction',
    json: schemas.credentialBody,
    large: true,
    output: schemas.transaction,
    errors: { 400: 'A body that cannot be used' },
    run: async ({ api, body }) => ({ transactionId: await api.credentials.submit(body.vc, body.transactionId) }),
  }),
];
