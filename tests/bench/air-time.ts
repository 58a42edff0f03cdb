// The modelled time of a 60 KB Bluetooth check-in, by what the phone agrees to.
import { FEATURE } from '../../src/radio/hci/packets.ts';
import { openRadio } from '../../src/radio/radio.ts';
import { startVirtualAir } from '../../src/radio/virtual/air.ts';
import { modelledShare } from '../radio/modelled-share.ts';

const phones = {
  'all three': { features: FEATURE.dataLength | FEATURE.phy2M, grantsInterval: true },
  'data length and interval': { features: FEATURE.dataLength, grantsInterval: true },
  'data length and 2M': { features: FEATURE.dataLength | FEATURE.phy2M, grantsInterval: false },
  'interval alone': { features: 0, grantsInterval: true },
  none: { features: 0, grantsInterval: false },
};

const air = await startVirtualAir();
const door = await openRadio(air.spec);
const rows = {};
for (const [agreesTo, phone] of Object.entries(phones)) rows[agreesTo] = await modelledShare(air, door, phone);
console.table(rows, ['intervalMs', 'packetBytes', 'phy', 'seconds']);
await door.close();
await air.close();
