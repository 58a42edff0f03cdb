// The CBOR half of a wallet, by @owf/mdoc. Loading that library changes cbor-x for the whole process.
import { createHmac, createPrivateKey, generateKeyPairSync, hash, randomBytes, sign } from 'node:crypto';
import * as owf from '@owf/mdoc';
import { coseKey } from '../../support/issuers/cbor.ts';
import { cbor, derive, fromCbor, publicKeyOf } from './session.ts';

export const newPrivateKey = (curve) =>
  (curve === 'X25519' ? generateKeyPairSync('x25519') : generateKeyPairSync('ec', { namedCurve: curve })).privateKey;

export function engage(curve, mode, service) {
  const privateKey = newPrivateKey(curve);
  const keyBytes = cbor(coseKey(privateKey.export({ format: 'jwk' })));
  const [isServer, isClient] = [mode !== 'central-client', mode !== 'peripheral-server'];
  const uuid = new Uint8Array(Buffer.from(service, 'hex'));
  const retrievalOptions = owf.BleOptions.create({
    ...{ peripheralServerMode: isServer, peripheralServerModeUuid: isServer ? uuid : undefined },
    ...{ centralClientMode: isClient, centralClientModeUuid: isClient ? uuid : undefined },
  });
  const engagement = owf.DeviceEngagement.create({
    version: '1.0',
    security: owf.Security.create({
      cipherSuiteIdentifier: 1,
      eDeviceKey: owf.EDeviceKey.decode(new Uint8Array(keyBytes)),
    }),
    deviceRetrievalMethods: [owf.DeviceRetrievalMethod.create({ type: 2, version: 1, retrievalOptions })],
  });
  return {
    ...{ privateKey, keyBytes },
    code: `mdoc:${Buffer.from(engagement.encode()).toString('base64url')}`,
    transcript: (readerKeyBytes) =>
      owf.SessionTranscript.forQrHandover({
        deviceEngagement: engagement,
        eReaderKey: owf.EReaderKey.decode(new Uint8Array(readerKeyBytes)),
      }),
  };
}

export const decodeRequest = (bytes) => owf.DeviceRequest.decode(new Uint8Array(bytes));

/** By type, namespace and element: its `IntentToRetain`. */
export const describeRequest = ({ docRequests }) =>
  Object.fromEntries(
    docRequests.map(({ itemsRequest: { docType, namespaces } }) => [
      docType,
      Object.fromEntries([...namespaces].map(([name, elements]) => [name, Object.fromEntries(elements)])),
    ]),
  );

/** The library gets the public half of each key, and these callbacks do the arithmetic. */
function contextFor(deviceKey, readerKeyBytes, digest) {
  return {
    crypto: {
      random: randomBytes,
      digest: ({ bytes }) => hash('sha256', bytes, 'buffer'),
      hdkf: ({ salt, info }) => derive(deviceKey, publicKeyOf(readerKeyBytes), salt, info),
    },
    cose: {
      sign1: { sign: ({ toBeSigned }) => sign(digest, toBeSigned, { key: deviceKey, dsaEncoding: 'ieee-p1363' }) },
      mac0: {
        // @owf/cose 0.4.2 leaves the empty external data out of the structure (RFC 9052 §6.3).
        authenticate({ toBeAuthenticated, key }) {
          const parts = fromCbor(toBeAuthenticated);
          const structure = parts.length === 3 ? parts.toSpliced(2, 0, Buffer.of()) : parts;
          return createHmac('sha256', key).update(cbor(structure)).digest();
        },
      },
    },
  };
}

const signatures = { 'P-256': [-7, 'sha256'], 'P-384': [-35, 'sha384'], 'P-521': [-36, 'sha512'] };

/** A DeviceResponse with what was asked for and is in the card, or with no document if the card was not asked for. */
export async function respond({ card, request, transcript, readerKeyBytes, proof }) {
  const issuerSigned = owf.IssuerSigned.decode(new Uint8Array(Buffer.from(card.issuerSigned, 'base64url')));
  const docRequestIndex = request.docRequests.findIndex(({ itemsRequest }) => itemsRequest.docType === card.docType);
  const deviceKey =
    proof === 'other-key'
      ? newPrivateKey(card.deviceKey.crv)
      : createPrivateKey({ key: card.deviceKey, format: 'jwk' });
  const [algorithm, digest] = signatures[card.deviceKey.crv] ?? [];
  const auth =
    proof === 'mac' ? { mac: { signingKey: {}, ephemeralKey: {} } } : { signature: { signingKey: { algorithm } } };
  const asked = describeRequest(request)[card.docType] ?? {};
  const held = (name) => Object.keys(asked[name]).filter((element) => card.elements.includes(element));
  const elements = Object.fromEntries(Object.keys(asked).map((name) => [name, held(name)]));
  const documents = docRequestIndex < 0 ? [] : [{ docRequestIndex, issuerSigned, elements, ...auth }];
  const response = await owf.Holder.createDeviceResponseForDeviceRequest(
    { deviceRequest: request, sessionTranscript: transcript, documents },
    contextFor(deviceKey, readerKeyBytes, digest),
  );
  return Buffer.from(response.encode());
}
