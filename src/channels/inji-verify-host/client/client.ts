// The calls of a relying party to a hosted Inji Verify, from its version 0.11 on.
import { z } from 'zod';
import { asText } from '../../../base/json.ts';
import type { Definition } from '../../../protocols/openid4vp/definition/schema.ts';
import { call, errorCodeOf, expectBody, type Reply } from './http.ts';
import { readResult, type HostedResult } from './result.ts';

export interface HostAddress {
  /** Up to and including `/v1/verify`. */
  url: string;
  token?: string;
}

/** A host holds a status call for 55 s. */
export const hostPatience = { callMs: 10_000, pollMs: 65_000 };

const webUrl = z.url({ protocol: /^https?$/ }).max(500);
const id = z.string().min(1).max(200);
const ids = z.object({ transactionId: id, requestId: id });
const statusSchema = z.object({ status: z.enum(['ACTIVE', 'VP_SUBMITTED', 'EXPIRED']) });

const createdSchema = (nonce: string) =>
  z.union([
    ids.extend({ authorizationDetails: z.object({ responseUri: webUrl, nonce: z.literal(nonce) }) }),
    ids.extend({ requestUri: webUrl }),
  ]);

const lacksRoute = (reply: Reply) => [404, 405].includes(reply.status) && errorCodeOf(reply) === undefined;

export interface HostClient {
  /** The host's name, for messages and the log. */
  name: string;
  /** Undefined for a host that signs no requests, as before 0.14. */
  did(): Promise<string | undefined>;
  /** Hosts compare a presentation's nonce and domain from 0.18 on, the version that added browser sessions. */
  comparesNonce(): Promise<boolean>;
  create(clientId: string, nonce: string, definition: Definition): Promise<z.output<ReturnType<typeof createdSchema>>>;
  /** Waits for a change. `UNKNOWN` is a request that the host has forgotten. */
  status(requestId: string): Promise<z.output<typeof statusSchema>['status'] | 'UNKNOWN'>;
  result(transactionId: string): Promise<HostedResult>;
}

export function hostClient(
  { url, token }: HostAddress,
  signal?: AbortSignal,
  { callMs, pollMs } = hostPatience,
): HostClient {
  const ask = (path: string, body?: unknown, timeoutMs = callMs) =>
    call({ url: url + path, body, token, timeoutMs, signal });

  return {
    name: new URL(url).host,

    async did(): Promise<string | undefined> {
      const { status, body } = await ask('/did.json');
      const did = asText(body.id);
      return status === 200 && did?.startsWith('did:') ? did : undefined;
    },

    comparesNonce: async () => errorCodeOf(await ask('/vp-session-results', {})) === 'VP_SESSION_INVALID',

    create: async (clientId: string, nonce: string, presentationDefinition: Definition) =>
      expectBody(await ask('/vp-request', { clientId, nonce, presentationDefinition }), createdSchema(nonce)),

    async status(requestId: string) {
      const started = performance.now();
      const reply = await ask(`/vp-request/${encodeURIComponent(requestId)}/status`, undefined, pollMs);
      if (errorCodeOf(reply) === 'NO_AUTH_REQUEST') return 'UNKNOWN';
      // A proxy with less patience than the long poll.
      if (reply.status === 504 && performance.now() - started > callMs) return 'ACTIVE';
      return expectBody(reply, statusSchema).status;
    },

    async result(transactionId: string): Promise<HostedResult> {
      const step = encodeURIComponent(transactionId);
      const reply = await ask(`/v2/vp-results/${step}`, {});
      if (!lacksRoute(reply)) return readResult(reply, 2, transactionId);
      return readResult(await ask(`/vp-result/${step}`), 1, transactionId);
    },
  };
}
