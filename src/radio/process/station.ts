// The radio process's line to the station: Node's IPC channel, or Electron's port to a utility process.
import { deserialize, serialize } from 'node:v8';
import type { FromRadio, ToRadio } from '../messages.ts';

export interface StationLine {
  send(message: FromRadio, sent?: () => void): void;
  onMessage(listener: (message: ToRadio) => void): void;
  /** The station asks this process to end, or has itself ended. */
  onStop(listener: () => void): void;
}

interface ParentPort {
  postMessage(message: Uint8Array): void;
  on(event: 'message', listener: (event: { data: Uint8Array }) => void): void;
}

/** Electron does not say when a message has left. */
const POST_MS = 100;

export function connectToStation(): StationLine {
  const port = Reflect.get(process, 'parentPort') as ParentPort | undefined;

  function onMessage(listener: (message: ToRadio) => void): void {
    if (port) port.on('message', ({ data }) => listener(deserialize(data) as ToRadio));
    else process.on('message', listener);
  }

  return {
    onMessage,
    send(message, sent) {
      if (!port) return void process.send?.(message, () => sent?.());
      port.postMessage(serialize(message));
      if (sent) setTimeout(sent, POST_MS);
    },
    onStop(listener) {
      process.on('disconnect', listener);
      onMessage(({ type }) => {
        if (type === 'stop') listener();
      });
    },
  };
}
