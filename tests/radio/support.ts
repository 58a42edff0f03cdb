export const SERVICE = 'fff0';
export const VALUE = 'fff1';
export const INBOX = 'fff2';
export const NEWS = 'fff3';

let serial = 0;

/** Puts a small service on the air, and records what happens to it. Each offer advertises a number of its own. */
export async function offerService(radio, { value = Buffer.from('hello'), lengths = undefined } = {}) {
  const number = ++serial;
  const ended = Promise.withResolvers();
  const seen = { connected: false, mtu: undefined, writes: [] };
  const offer = radio.offer(
    {
      advertisement: Buffer.from('0201060303f0ff', 'hex'),
      scanResponse: Buffer.of(4, 0x16, 0xf0, 0xff, number),
      service: SERVICE,
      characteristics: [
        { uuid: VALUE, properties: ['read'], value },
        { uuid: INBOX, properties: ['write', 'writeWithoutResponse'], lengths },
        { uuid: NEWS, properties: ['notify', 'indicate'] },
      ],
    },
    {
      connected: () => (seen.connected = true),
      mtuChanged: (mtu) => (seen.mtu = mtu),
      written: (_uuid, written) => seen.writes.push(Buffer.from(written)),
      ended: ended.resolve,
    },
  );
  await offer.advertising;
  return { ...offer, number, seen, ended: ended.promise };
}

export function sight(radio, { number }) {
  const { promise, resolve } = Promise.withResolvers();
  const stop = radio.scan(SERVICE, (sighting) => sighting.serviceData[SERVICE]?.[0] === number && resolve(sighting));
  return promise.finally(stop);
}

export async function connectTo(radio, offer) {
  const link = await radio.connect((await sight(radio, offer)).peer, AbortSignal.timeout(30_000));
  await link.discover(SERVICE);
  return link;
}

export const readText = async (link) => Buffer.from(await link.read(VALUE)).toString();

/** Whether `central` can find `peripheral`, connect and read. */
export async function roundTrip(peripheral, central) {
  const offer = await offerService(peripheral);
  const link = await connectTo(central, offer);
  const text = await readText(link);
  link.close();
  await Promise.all([link.closed, offer.ended]);
  return text === 'hello';
}

export function notifications(link, count) {
  const { promise, resolve } = Promise.withResolvers();
  const values = [];
  link.onNotification((_uuid, value) => values.push([...value]) === count && resolve(values));
  return promise;
}

export function stateWhere(radio, test) {
  const { promise, resolve } = Promise.withResolvers();
  const check = (state) => test(state) && resolve(state);
  check(radio.state);
  return promise.finally(radio.onState(check));
}
