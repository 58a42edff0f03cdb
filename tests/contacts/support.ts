import { randomBytes } from 'node:crypto';
import { UUID } from '../../src/protocols/vailix/gatt.ts';
import { perMinute } from '../../src/protocols/vailix/rate-limit.ts';
import { startResponder } from '../../src/protocols/vailix/responder.ts';

export const SERVICE = 'a1b2c3d4e5f67890abcdef1234567890';

export const stranger = () => ({ rpi: randomBytes(16).toString('hex'), metadataKey: randomBytes(32).toString('hex') });

export const advertiseAs = (radio, identity) =>
  startResponder(radio, {
    service: SERVICE,
    own: () => identity,
    connections: perMinute(100, Date.now),
    received() {},
  });

/** The shipped scanner: it gets service data as base64, and names a person after the first 16 characters of that. */
function shippedName(data) {
  const sum = [...Buffer.from(data).toString('base64').slice(0, 16)].reduce(
    (total, letter) => total + letter.charCodeAt(0),
    0,
  );
  return `${[...'🐼🦊🐨🦁🐯🐸🦋🐙🦄🐳'][sum % 10]} ${sum % 100}`;
}

/** Connects to the person of that name, or to anyone, as a shipped app does: without advertising, and without asking for an MTU. */
export async function connectAsShippedApp(radio, name = undefined) {
  const { promise, resolve } = Promise.withResolvers();
  const stop = radio.scan(SERVICE, ({ peer, serviceData }) => {
    if (serviceData[SERVICE]?.length >= 10 && (!name || shippedName(serviceData[SERVICE]) === name)) resolve(peer);
  });
  const link = await radio.connect(await promise.finally(stop), AbortSignal.timeout(30_000));
  await link.discover(SERVICE);
  const read = async (uuid) => Buffer.from(await link.read(uuid)).toString('hex');
  const write = (uuid, value, encoding = 'hex') =>
    link.write(uuid, Buffer.from(value, encoding), { withResponse: true });
  const leave = () => (link.close(), link.closed);
  return {
    write,
    leave,
    async pair(own, encoding = 'hex') {
      const theirs = { rpi: await read(UUID.rpiOut), metadataKey: await read(UUID.metaOut) };
      await write(UUID.rpiIn, own.rpi, encoding);
      await write(UUID.metaIn, own.metadataKey, encoding);
      await leave();
      return theirs;
    },
  };
}
