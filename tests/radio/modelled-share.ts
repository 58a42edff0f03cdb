import { randomBytes } from 'node:crypto';
import { createVerifier } from '../../src/protocols/tuvali/verifier.ts';
import { createWallet } from '../../src/protocols/tuvali/wallet.ts';
import { startBarePhone } from './bare-phone.ts';

/**
 * Shares 60 KB that gzip cannot shrink, as an Android wallet whose phone asks for no speed by itself.
 * Gives the modelled time from the connection to the decision, and what the link had agreed by then.
 */
export async function modelledShare(air, door, { features, grantsInterval }) {
  air.setModel({ features });
  const phone = await startBarePhone(air, { grantsInterval });
  const over = Promise.withResolvers();
  const verifier = createVerifier(door, ({ type }) => {
    if (type === 'DataReceived') verifier.sendVerificationStatus('accepted');
    if (type === 'Disconnected') over.resolve();
  });
  const uri = await verifier.startAdvertisement('LINTEL');
  const { peer, packets } = await phone.sight();
  const serviceData = { '0001': packets[0].subarray(11), '0002': packets[1].subarray(4) };
  const scan = (_service, seen) => (seen({ peer, serviceData }), () => {});
  const wallet = createWallet({ scan, connect: phone.connect }, () => {}, { platform: 'android', systemMtu: 517 });
  await wallet.startConnection(uri);
  const status = await wallet.sendData(randomBytes(60 * 1024).toString('base64'));
  await over.promise;
  phone.close();
  air.setModel({});
  return { status, seconds: air.airTime().elapsedMs() / 1000, ...air.airTime().agreed() };
}
