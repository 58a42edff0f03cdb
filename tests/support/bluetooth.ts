import { openRadio } from '../../src/radio/radio.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { shareOverBluetooth } from '../../src/wallet/bluetooth/share.ts';

/** The first value of a station's topic, now or later, that `test` accepts. */
export function topicWhere(station, name, test) {
  const { promise, resolve } = Promise.withResolvers();
  const stop = station.topics.subscribe(({ topic, value }) => topic === name && test(value) && resolve(value));
  return promise.finally(stop);
}

/**
 * Virtual Bluetooth with one phone in it, whose noble runs in a process of its own.
 *
 *   const visitors = await startBluetoothVisitors();
 *   const station = await startStation({ dataDir, radio: visitors.air.spec });
 *   await visitors.checkIn(station, credential); // 'accepted' or 'rejected'
 */
export async function startBluetoothVisitors() {
  const air = await startVirtualAir();
  const phone = await openRadio(air.spec);
  let lastUri;

  /** Waits for a QR code other than the one that was scanned last. */
  async function scan(station) {
    lastUri = (await topicWhere(station, 'bluetooth', ({ uri }) => uri && uri !== lastUri)).uri;
    return lastUri;
  }

  /** By default an iPhone without its pauses, which is the quickest visitor. */
  const share = (uri, credential, options = {}) =>
    shareOverBluetooth({ uri, credential, radio: phone, platform: 'ios', chunkIntervalMs: 0, ...options });

  return {
    air,
    phone,
    scan,
    share,
    checkIn: async (station, credential, options = {}) => share(await scan(station), credential, options),
    async close() {
      await phone.close();
      await air.close();
    },
  };
}
