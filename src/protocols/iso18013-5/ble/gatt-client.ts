// ISO/IEC 18013-5 §8.3.3.1.1.5, as the central: the reader in peripheral server mode, the phone in central client mode.
import type { Central, Link } from '../../../radio/types.ts';
import type { Timing } from '../limits.ts';
import { toChunks } from './chunks.ts';
import { stateCommand, type GattProfile } from './gatt.ts';
import { createInbox } from './inbox.ts';
import { largestMtu, type Transport } from './transport.ts';
import { atMost, unlessAborted } from './waiting.ts';

const retryMs = 500;
/** The EU's iOS wallet drops writes that reach it in one batch with the start command. */
const afterStartMs = 50;

function find(radio: Central, service: string, signal: AbortSignal): Promise<string> {
  const { promise, resolve } = Promise.withResolvers<string>();
  const stopScan = radio.scan(service, ({ peer }) => resolve(peer));
  return unlessAborted(promise, signal).finally(stopScan);
}

async function start(link: Link, profile: GattProfile, timing: Timing): Promise<Transport> {
  const { service, state, client2Server, server2Client, ident } = profile;
  const write = (uuid: string, value: Uint8Array) => link.write(uuid, value, { withResponse: false });
  // First, because Multipaz fixes its chunk size once.
  const mtu = await link.requestMtu(largestMtu);
  await link.discover(service);
  if (ident && !ident.value.equals(await link.read(ident.uuid))) throw new Error('This is another reader.');

  const inbox = createInbox(timing);
  link.onNotification((uuid, value) => {
    if (uuid === server2Client) inbox.take(value);
    else if (uuid === state && value[0] === stateCommand.end) inbox.end();
  });
  void link.closed.then(() => inbox.end());
  await link.subscribe(state);
  await link.subscribe(server2Client);
  await write(state, Buffer.of(stateCommand.start));
  await atMost(afterStartMs);
  return {
    inbox,
    async send(message) {
      for (const chunk of toChunks(message, mtu)) await write(client2Server, chunk);
    },
    sendEnd: () => write(state, Buffer.of(stateCommand.end)),
    closed: link.closed,
    close: () => link.close(),
  };
}

/** Tries until the signal aborts: a first connection to a phone often fails. */
export async function connectAsClient(
  radio: Central,
  profile: GattProfile,
  timing: Timing,
  signal: AbortSignal,
): Promise<Transport> {
  for (;;) {
    const peer = await find(radio, profile.service, signal);
    let link: Link | undefined;
    try {
      link = await radio.connect(peer, signal);
      return await unlessAborted(start(link, profile, timing), signal);
    } catch {
      link?.close();
      await unlessAborted(atMost(retryMs), signal);
    }
  }
}
