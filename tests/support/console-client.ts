/** Calls the console's operations as a screen does. A refusal is thrown, with its `code` and `status`. */
export function consoleClient(consoleUrl: string) {
  const { origin, hash } = new URL(consoleUrl);
  const headers = { authorization: `Bearer ${hash.replace('#secret=', '')}` };
  return async (name: string, input?: unknown) => {
    const response = await fetch(`${origin}/api/${name}`, { method: 'POST', headers, body: JSON.stringify(input) });
    const body = await response.json();
    if (!response.ok) throw Object.assign(new Error(body.message), { code: body.code, status: response.status });
    return body;
  };
}
