import { useSyncExternalStore } from 'react';
import { asFailure, call, toBase64, type Failure } from '../station/index.ts';
import { createWatchers } from '../ui/watchers.ts';

const showFailureMs = 8000;
// Enough past the station's limit of 20 MiB for it to refuse and log a file, without reading a whole film.
const mostBytesSent = 21 * 1024 * 1024;

const watchers = createWatchers();
let failure: Failure | undefined;
let timer: number | undefined;

function setFailure(next?: Failure): void {
  failure = next;
  clearTimeout(timer);
  if (next) timer = window.setTimeout(() => setFailure(), showFailureMs);
  watchers.notify();
}

function submit(name: 'door.scan' | 'door.file', content: Blob | Uint8Array): void {
  setFailure();
  toBase64(content)
    .then((bytes) => call(name, { bytes }))
    .catch((error: unknown) => setFailure(asFailure(error)));
}

/** The result arrives on the `door` topic, as it does for every other channel. */
export const submitCode = (bytes: Uint8Array) => submit('door.scan', bytes);

export const submitFile = (file: File) => submit('door.file', file.slice(0, mostBytesSent));

/** Why the last code or file did not reach the door. */
export const useSubmitFailure = () => useSyncExternalStore(watchers.subscribe, () => failure);
