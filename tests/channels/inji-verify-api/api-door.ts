import { routes } from '../../../src/channels/inji-verify-api/http/routes.ts';
import { postForm } from '../../support/online.ts';
import { onlineDoor, venue } from '../online/support.ts';

export const passType = (await venue.pass()).type.id;
export const asking = (filter, path = ['$.type', '$.vct']) => ({
  id: 'ticket',
  input_descriptors: [{ id: 'pass', constraints: { fields: [{ path, filter }] } }],
});
export const presentationDefinition = asking({ type: 'string', pattern: passType });
const descriptor_map = [{ id: 'pass', format: 'ldp_vp', path: '$.nothing' }];
export const submissionWith = (changes = {}) =>
  JSON.stringify({ id: 's', definition_id: 'ticket', descriptor_map, ...changes });
export const error = (status: number, errorCode: string) => ({ status, body: { errorCode } });

export async function apiDoor(options = {}) {
  const door = await onlineDoor(options);
  async function ask(path: string, body?, headers = {}) {
    const response = await fetch(door.apiUrl + path, {
      headers: { authorization: `Bearer ${door.apiToken}`, 'content-type': 'application/json', ...headers },
      ...(body !== undefined && { method: 'POST', body: typeof body === 'string' ? body : JSON.stringify(body) }),
    });
    const text = await response.text();
    const reply = { status: response.status, body: text.startsWith('{') ? JSON.parse(text) : text };
    // Every answer in these tests also has to fit the schema that the OpenAPI document publishes.
    const route = routes.find((known) => new RegExp(`^${known.path.replace(/:\w+/, '[^/]+')}$`).test(path));
    if (response.ok) route?.output.parse(reply.body);
    return Object.defineProperty(reply, 'headers', { value: response.headers });
  }
  async function open(changes = {}, path = '/vp-request') {
    const { body, headers } = await ask(path, { clientId: 'shop', presentationDefinition, ...changes });
    const { requestId, transactionId, authorizationDetails: details } = body;
    const post = (form) => postForm(details.responseUri, { state: requestId, ...form });
    const asked = { nonce: details?.nonce, audience: details?.clientId };
    const send = (token, form = {}) =>
      post({ vp_token: JSON.stringify(token), presentation_submission: submissionWith(), ...form });
    return {
      ...body,
      ...asked,
      cookie: headers.get('set-cookie'),
      post,
      send,
      answer: async ({ present }, wrong = {}, form = {}) => send(await present(asked, wrong), form),
      status: async () => (await ask(`/vp-request/${requestId}/status`)).body.status,
      v1: () => ask(`/vp-result/${transactionId}`),
      v2: (options = {}) => ask(`/v2/vp-results/${transactionId}`, options),
    };
  }
  return { ...door, ask, open };
}
