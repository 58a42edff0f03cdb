// The side that taps Pair: the central.
import { isProblem, Problem } from '../../base/problem.ts';
import type { Central, Link } from '../../radio/types.ts';
import { UUID } from './gatt.ts';
import { KEY_BYTES, prefixOf, readValue, RPI_BYTES, type Identity } from './identity.ts';

export interface Target {
  peer: string;
  prefix: string;
  service: string;
}

const TIME_LIMIT_MS = 10_000;

async function swap(link: Link, { prefix, service }: Target, own: Identity): Promise<Identity> {
  const offered = await link.discover(service);
  if (!Object.values(UUID).every((uuid) => offered.includes(uuid))) {
    throw new Problem('vailix-invalid', 'That device does not offer Vailix pairing.');
  }
  const rpi = readValue(await link.read(UUID.rpiOut), RPI_BYTES);
  const metadataKey = readValue(await link.read(UUID.metaOut), KEY_BYTES);
  if (!rpi || !metadataKey) throw new Problem('vailix-invalid', 'That device sent an identifier that is not valid.');
  if (prefixOf(rpi) !== prefix) {
    throw new Problem('vailix-renamed', 'That person’s name has just changed. Pair with the new name.');
  }
  await link.write(UUID.rpiIn, Buffer.from(own.rpi, 'hex'), { withResponse: true });
  await link.write(UUID.metaIn, Buffer.from(own.metadataKey, 'hex'), { withResponse: true });
  return { rpi, metadataKey };
}

/** Gives the peer's identity once the peer has taken `own`. Like the shipped app, it stays at MTU 23. */
export async function initiate(radio: Central, target: Target, own: Identity, cancel: AbortSignal): Promise<Identity> {
  const signal = AbortSignal.any([cancel, AbortSignal.timeout(TIME_LIMIT_MS)]);
  let link: Link | undefined;
  const hangUp = () => link?.close();
  signal.addEventListener('abort', hangUp);
  try {
    link = await radio.connect(target.peer, signal);
    return await swap(link, target, own);
  } catch (error) {
    if (isProblem(error)) throw error;
    throw new Problem('vailix-peer-left', 'The other person went out of reach. Move closer and try again.');
  } finally {
    signal.removeEventListener('abort', hangUp);
    hangUp();
    await link?.closed;
  }
}
