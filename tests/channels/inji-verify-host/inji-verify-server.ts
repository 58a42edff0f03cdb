// A hosted Inji Verify for tests, which shares no code with Lintel's own API. It verifies nothing: a test says what it finds.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const hostPublicUrl = 'https://verify.example.org/v1/verify';
const did = 'did:web:verify.example.org:v1:verify';

export const coded = (status: number, errorCode: string, errorMessage = 'Said by the host') => [
  status,
  { errorCode, errorMessage },
];
export const framework = (status: number, error = 'Framework') => [status, { timestamp: Date.now(), status, error }];

/** `version` is the minor one: 12 has no DID, 17 adds the v2 routes, 18 adds sessions. */
export async function injiVerifyServer(version = 18, publicUrl = hostPublicUrl) {
  const requests = [];
  const calls = [];
  /** By route: a reply, 'hang', or an iterator of those. */
  const faults = {};
  const byId = (name: string, id: string) => requests.find((request) => request[name] === id);

  function create({ clientId, nonce, presentationDefinition }) {
    if (!clientId?.trim()) return framework(400);
    if (!presentationDefinition) return coded(400, 'BOTH_ID_AND_PD_CANNOT_BE_NULL');
    const ids = {
      transactionId: `txn_${randomUUID()}`,
      requestId: `req_${randomUUID()}`,
      expiresAt: Date.now() + 300_000,
    };
    requests.push({ ...ids, clientId, nonce, status: 'ACTIVE', changed: Promise.withResolvers() });
    if (clientId.startsWith('did')) return [201, { ...ids, requestUri: `${publicUrl}/vp-request/${ids.requestId}` }];
    const responseUri = `${publicUrl}/vp-submission/direct-post`;
    const authorizationDetails = {
      responseType: 'vp_token',
      responseMode: 'direct_post',
      clientId,
      nonce,
      responseUri,
    };
    return [201, { ...ids, authorizationDetails: { ...authorizationDetails, presentationDefinition } }];
  }

  async function status(id: string) {
    const request = byId('requestId', id);
    if (!request) return coded(404, 'NO_AUTH_REQUEST');
    await request.changed.promise;
    return [200, { status: request.status }];
  }

  function result(transactionId: string, detailed: boolean) {
    const request = byId('transactionId', transactionId);
    if (!request) return coded(404, 'INVALID_TRANSACTION_ID');
    if (request.status !== 'VP_SUBMITTED') return coded(404, 'NO_VP_SUBMISSION');
    const { credentials, holderValid = true, revoked = false, error } = request.submission;
    if (error) return coded(404, error, 'The user has declined');
    const texts = credentials.map((item) => (typeof item === 'string' ? item : JSON.stringify(item)));
    const good = holderValid && !revoked;
    const vcResults = texts.map((vc) => ({ vc, verificationStatus: revoked ? 'REVOKED' : 'SUCCESS' }));
    if (!detailed) return [200, { transactionId, vpResultStatus: good ? 'SUCCESS' : 'FAILED', vcResults }];
    const credentialResults = texts.map((verifiableCredential) => ({
      verifiableCredential,
      allChecksSuccessful: good,
      holderProofCheck: { valid: holderValid, error: null },
      schemaAndSignatureCheck: { valid: true, error: null },
      expiryCheck: { valid: true },
      statusCheck: revoked ? [{ purpose: 'revocation', valid: false, error: null }] : null,
      claims: {},
    }));
    return [200, { transactionId, allChecksSuccessful: good, credentialResults }];
  }

  const routes = [
    ['did', 14, /^GET \/did\.json$/, () => [200, { id: did }]],
    ['create', 11, /^POST \/vp-request$/, (_, body) => create(JSON.parse(body))],
    ['status', 11, /^GET \/vp-request\/(.+)\/status$/, status],
    ['result', 11, /^GET \/vp-result\/(.+)$/, (id) => result(id, false)],
    ['result', 17, /^POST \/v2\/vp-results\/(.+)$/, (id) => result(id, true)],
    ['session', 18, /^POST \/vp-session-results$/, () => coded(401, 'VP_SESSION_INVALID')],
  ];

  const server = createServer(async (request, response) => {
    const line = `${request.method} ${request.url.replace('/v1/verify', '')}`;
    const [name, , pattern, serve] = routes.find(([, since, known]) => version >= since && known.test(line)) ?? [];
    const body = await text(request).catch(() => '{}');
    calls.push({ name, authorization: request.headers.authorization });
    const fault = faults[name]?.next ? faults[name].next().value : faults[name];
    if (fault === 'hang') return;
    const [code, reply, headers] = fault ?? (serve ? await serve(pattern.exec(line)[1], body) : framework(404));
    response.writeHead(code, headers).end(typeof reply === 'string' ? reply : JSON.stringify(reply));
  });
  const start = (port = 0) => once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = () => {
    requests.length = 0;
    server.close().closeAllConnections();
  };
  await start();
  onTestFinished(stop);
  const { port } = server.address();

  /** The request that a QR code leads to, as a wallet sees it. */
  function scan(uri: string) {
    const request = requests.find(({ requestId }) => uri.includes(requestId));
    const end = (next: string, submission?) => {
      Object.assign(request, { status: next, submission });
      request.changed.resolve();
    };
    return {
      nonce: request.nonce,
      audience: request.clientId,
      submit: (submission) => end('VP_SUBMITTED', submission),
      expire: () => end('EXPIRED'),
    };
  }

  return { url: `http://127.0.0.1:${port}/v1/verify`, calls, faults, scan, stop, restart: () => start(port) };
}
