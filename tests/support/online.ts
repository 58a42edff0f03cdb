// The least that checks in online, for benchmarks and load tests. It reads the default dialect only.

export async function postForm(url: string, form: string | Record<string, string>, send = fetch) {
  const response = await send(url, {
    method: 'POST',
    headers: { 'content-type': 'application/x-www-form-urlencoded' },
    body: typeof form === 'string' ? form : new URLSearchParams(form).toString(),
  });
  const text = await response.text();
  return { status: response.status, body: text.startsWith('{') ? JSON.parse(text) : text };
}

/** `present` makes a presentation in any format but mdoc. The result can be posted later, or many times. */
export async function prepareOnline(uri: string, present: (request: { nonce: string; audience: string }) => unknown) {
  const request = Object.fromEntries(new URL(uri).searchParams);
  const { id, input_descriptors } = request.presentation_definition_uri
    ? await (await fetch(request.presentation_definition_uri)).json()
    : JSON.parse(request.presentation_definition);
  const token = await present({ nonce: request.nonce, audience: request.client_id });
  const format = typeof token === 'string' ? 'vc+sd-jwt' : 'ldp_vp';
  const descriptor_map = [{ id: input_descriptors[0].id, format, path: '$' }];
  const form = {
    vp_token: JSON.stringify(token),
    presentation_submission: JSON.stringify({ id: 'submission', definition_id: id, descriptor_map }),
    state: request.state,
  };
  return { url: request.response_uri, form };
}

/** Resolves when the station has logged the check-in. By then it has announced the next invitation. */
export async function checkInOnline(uri: string, present: Parameters<typeof prepareOnline>[1]) {
  const { url, form } = await prepareOnline(uri, present);
  return postForm(url, form);
}
