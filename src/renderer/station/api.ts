import type { ApiError, InputOf, OperationName, OutputOf } from '../../server/console-api.ts';

export type Arguments<Name extends OperationName> =
  undefined extends InputOf<Name> ? [input?: InputOf<Name>] : [input: InputOf<Name>];

type DownloadName = { [Name in OperationName]: OutputOf<Name> extends { url: string } ? Name : never }[OperationName];

export class Failure extends Error implements ApiError {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export const asFailure = (error: unknown) =>
  error instanceof Failure ? error : new Failure('failed', error instanceof Error ? error.message : String(error));

export const authorization = () => ({
  authorization: `Bearer ${new URLSearchParams(location.hash.slice(1)).get('secret') ?? ''}`,
});

async function post(name: string, input: unknown): Promise<unknown> {
  const response = await fetch(`/api/${name}`, {
    method: 'POST',
    headers: { ...authorization(), 'content-type': 'application/json' },
    body: JSON.stringify(input),
  }).catch(() => {
    throw new Failure('unreachable', 'The station does not answer.');
  });
  const body: unknown = await response.json();
  if (response.ok) return body;
  const { code, message } = body as ApiError;
  throw new Failure(code, message);
}

/** Runs an operation of the console's API. Rejects with a `Failure`. */
export const call = <Name extends OperationName>(name: Name, ...[input]: Arguments<Name>) =>
  post(name, input) as Promise<OutputOf<Name>>;

/** Hands a download ticket to the browser, which streams the file to disk. */
export function saveFrom(url: string): void {
  Object.assign(document.createElement('a'), { href: url, download: '' }).click();
}

/** Runs an operation that offers a file, and saves the file. */
export async function download<Name extends DownloadName>(name: Name, ...[input]: Arguments<Name>): Promise<void> {
  const { url } = (await post(name, input)) as { url: string };
  saveFrom(url);
}

/** The form in which operations take a file or bytes. */
export function toBase64(content: Blob | Uint8Array): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(typeof reader.result === 'string' ? (reader.result.split(',')[1] ?? '') : '');
    reader.onerror = () => reject(new Failure('unreadable', 'That file cannot be read. Is it a folder?'));
    reader.readAsDataURL(content instanceof Blob ? content.slice() : new Blob([content.slice()]));
  });
}
