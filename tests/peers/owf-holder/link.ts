// A phone's GATT, in either role. `reached` is told of each step, and throws where the phone is to walk away.
import { chunksOf, identOf } from './session.ts';

const uuid = (number) => `0000000${number}a12348ce896b4c76973373e6`;

/** What the reader sends: its messages, and `end` for 02 on State. */
function mailbox(reached) {
  const [received, request, closed] = [[], Promise.withResolvers(), Promise.withResolvers()];
  const farewell = Promise.withResolvers();
  let [parts, largestChunk] = [[], 0];
  request.promise.catch(() => undefined);
  return {
    ...{ received, request: request.promise, closed: closed.promise, largestChunk: () => largestChunk },
    farewell: farewell.promise,
    end: () => farewell.resolve(received.push('end')),
    chunk(value) {
      largestChunk = Math.max(largestChunk, value.length);
      try {
        if (received.length === 0) reached('request');
      } catch (error) {
        return request.reject(error);
      }
      parts.push(value.subarray(1));
      if (value[0] !== 0) return;
      received.push(Buffer.concat(parts));
      parts = [];
      (received.length === 1 ? request : farewell).resolve(received[0]);
    },
    gone() {
      request.reject(new Error('The reader left.'));
      closed.resolve();
    },
  };
}

export async function asPeripheral(radio, { service, reached, onLeave }) {
  const [box, started, subscribed] = [mailbox(reached), Promise.withResolvers(), new Set()];
  let mtu = 23;
  const step = (name) => {
    try {
      reached(name);
    } catch (error) {
      started.reject(error);
    }
  };
  const offer = radio.offer(
    {
      advertisement: Buffer.of(2, 1, 6, 17, 7, ...Buffer.from(service, 'hex').reverse()),
      scanResponse: Buffer.of(),
      service,
      characteristics: [
        { uuid: uuid(1), properties: ['notify', 'writeWithoutResponse'] },
        { uuid: uuid(2), properties: ['writeWithoutResponse'] },
        { uuid: uuid(3), properties: ['notify'] },
      ],
    },
    {
      connected: () => step('connected'),
      mtuChanged: (agreed) => (mtu = agreed),
      subscribed: (id) => subscribed.add(id) && step('subscribed'),
      written(id, value) {
        if (id === uuid(2)) box.chunk(value);
        else if (value[0] === 2) box.end();
        else if (subscribed.size === 2) started.resolve();
        else started.reject(new Error('The reader began before it had subscribed to both.'));
      },
      ended() {
        started.reject(new Error('The reader left.'));
        box.gone();
      },
    },
  );
  onLeave(() => offer.close());
  await started.promise;
  return {
    ...{ ...box, mtu, chunksOf: (message) => chunksOf(message, mtu) },
    send: async (chunk) => offer.notify(uuid(3), chunk),
    sendEnd: async () => offer.notify(uuid(1), Buffer.of(2)),
  };
}

export async function asCentral(radio, { service, keyBytes, reached, onLeave, signal }) {
  const [box, sighting] = [mailbox(reached), Promise.withResolvers()];
  signal.addEventListener('abort', () => sighting.reject(new Error('No reader was found.')));
  const { peer } = await sighting.promise.finally(radio.scan(service, sighting.resolve));
  const link = await radio.connect(peer, signal);
  onLeave(() => link.close());
  void link.closed.then(box.gone);
  link.onNotification((id, value) => (id === uuid(7) ? box.chunk(value) : box.end()));
  const write = (id, value) => link.write(uuid(id), value, { withResponse: false });

  const mtu = await link.requestMtu(517);
  reached('connected');
  await link.discover(service);
  if (!identOf(keyBytes).equals(await link.read(uuid(8)))) throw new Error('The Ident is wrong.');
  await link.subscribe(uuid(5));
  await link.subscribe(uuid(7));
  reached('subscribed');
  if (box.largestChunk() > 0) throw new Error('The reader sent before the start command.');
  await write(5, Buffer.of(1));
  return {
    ...{ ...box, mtu, chunksOf: (message) => chunksOf(message, mtu) },
    send: (chunk) => write(6, chunk),
    sendEnd: () => write(5, Buffer.of(2)),
  };
}
