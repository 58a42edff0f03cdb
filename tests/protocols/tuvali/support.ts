import { randomBytes } from 'node:crypto';
import { cutIntoChunks, frameSize } from '../../../src/protocols/tuvali/chunks.ts';
import { createKeyPair, openChannel, seal } from '../../../src/protocols/tuvali/crypto.ts';
import { UUID } from '../../../src/protocols/tuvali/gatt.ts';
import { createVerifier } from '../../../src/protocols/tuvali/verifier.ts';

const nameOf = (uuid) => Object.keys(UUID).find((name) => UUID[name] === uuid);

export function uint32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** A verifier with no radio under it: the test plays the link. */
export async function benchVerifier({ name = 'LINTEL', ...options } = {}) {
  const bench = { events: [], notifications: [], offer: undefined, link: undefined, dropped: false };
  const peripheral = {
    offer(offer, link) {
      Object.assign(bench, { offer, link });
      return {
        advertising: Promise.resolve(),
        notify: (uuid, value) => bench.notifications.push([nameOf(uuid), Buffer.from(value).toString('hex')]),
        close: () => (bench.dropped = true),
      };
    },
  };
  const verifier = createVerifier(peripheral, (event) => bench.events.push(event), options);
  return Object.assign(bench, {
    verifier,
    uri: await verifier.startAdvertisement(name),
    write: (characteristic, value) => bench.link.written(UUID[characteristic], value),
    errors: () => bench.events.filter(({ type }) => type === 'Error').map(({ code }) => code),
    received: () => bench.events.filter(({ type }) => type === 'DataReceived'),
  });
}

/** The steps of a wallet that subscribes, and so is answered at once. */
export function handWallet(bench, mtu = 185) {
  const [keys, nonce] = [createKeyPair(), randomBytes(12)];
  const channel = openChannel(keys, Buffer.from(bench.uri.slice(-64), 'hex'), nonce);
  const wallet = {
    channel,
    connect() {
      bench.link.connected();
      bench.link.mtuChanged(mtu);
      bench.link.subscribed(UUID.report);
    },
    identify: () => bench.write('identify', Buffer.concat([nonce, keys.publicKey])),
    /** Announces a message, and gives its chunks. */
    announce(message) {
      bench.write('responseSize', uint32(message.length));
      return cutIntoChunks(message, frameSize(mtu));
    },
    askForReport: () => bench.write('reportRequest', Buffer.of(1)),
    transfer(message) {
      for (const chunk of wallet.announce(message)) bench.write('submitResponse', chunk);
      wallet.askForReport();
    },
    send: (payload) => wallet.transfer(seal(channel, payload)),
  };
  return wallet;
}

export async function securedBench(mtu = 185) {
  const bench = await benchVerifier();
  const wallet = handWallet(bench, mtu);
  wallet.connect();
  wallet.identify();
  return { bench, wallet };
}
