// ISO/IEC 18013-5 §8.2.1.1 and §8.2.2.3: the DeviceEngagement that a phone shows as a QR code.
import type { KeyObject } from 'node:crypto';
import { asBuffer, fromBase64Url, toBase64Url } from '../../base/bytes.ts';
import { decodeCbor, encodeCbor, expectArray, expectMap, isCborMap, type CborMap } from '../../base/cbor.ts';
import { overLimit } from '../../base/limits.ts';
import { isProblem, malformed, Problem } from '../../base/problem.ts';
import { cborMap, embedded } from '../../crypto/cose-sign.ts';
import { agreementKeyFromCose, agreementKeyToCose, type AgreementKey } from '../../crypto/key-agreement.ts';
import { embeddedIn } from './embedded.ts';
import { maxEngagementCharacters } from './limits.ts';

/** Named for the phone's role. */
export type BleMode = 'peripheral-server' | 'central-client';

export interface BleOffer {
  mode: BleMode;
  service: string;
}

export interface Engagement {
  /** As scanned. The session keys depend on every byte, those of unknown members too. */
  bytes: Buffer;
  version: string;
  deviceKey: AgreementKey;
  /** The CBOR of EDeviceKey. */
  deviceKeyCbor: Uint8Array;
  /** Peripheral server mode first: wallets that have both default to it. */
  ble: BleOffer[];
}

const scheme = 'mdoc:';
const member = { version: 0, security: 1, retrievalMethods: 2 } as const;
const cipherSuite = 1;
const bleMethod = { type: 2, version: 1 } as const;
const bleOptions = {
  'peripheral-server': { supported: 0, uuid: 10 },
  'central-client': { supported: 1, uuid: 11 },
} as const;
const bleModes = Object.keys(bleOptions) as BleMode[];
const uuidBytes = 16;

/** `mdoc://` is a website's request under ISO/IEC 18013-7. */
export const isEngagementCode = (text: string) => /^mdoc:(?!\/\/)/i.test(text);

function bleOffers(methods: unknown): BleOffer[] {
  const entries = expectArray(methods ?? [], 'The list of transports').flatMap((method) =>
    Array.isArray(method) && method[0] === bleMethod.type && isCborMap(method[2]) ? [method[2]] : [],
  );
  return bleModes.flatMap((mode) =>
    entries.flatMap((options) => {
      const uuid = options.get(bleOptions[mode].uuid);
      const isOffered = options.get(bleOptions[mode].supported) === true && uuid instanceof Uint8Array;
      return isOffered && uuid.length === uuidBytes ? [{ mode, service: asBuffer(uuid).toString('hex') }] : [];
    }),
  );
}

export function decodeEngagement(bytes: Buffer): Engagement {
  const engagement = expectMap(decodeCbor(bytes), 'The device engagement');
  const version = engagement.get(member.version);
  if (typeof version !== 'string') throw malformed('The device engagement has no version.');
  const [suite, key] = expectArray(engagement.get(member.security), "The wallet's key");
  if (!/^1\.\d{1,3}$/.test(version) || suite !== cipherSuite) {
    throw new Problem('unsupported', 'The wallet uses a version or cipher suite of ISO 18013-5 that is not supported.');
  }
  const deviceKeyCbor = embeddedIn(key, "The wallet's key");
  const deviceKey = agreementKeyFromCose(decodeCbor(deviceKeyCbor));
  return { bytes, version, deviceKey, deviceKeyCbor, ble: bleOffers(engagement.get(member.retrievalMethods)) };
}

export function parseEngagementCode(text: string): Engagement {
  if (text.length > maxEngagementCharacters)
    throw overLimit("The wallet's code", `${maxEngagementCharacters} characters`);
  if (!isEngagementCode(text)) throw malformed(`The code does not begin with "${scheme}".`);
  try {
    return decodeEngagement(fromBase64Url(text.slice(scheme.length), 'The code'));
  } catch (error) {
    if (!isProblem(error) || error.code !== 'malformed') throw error;
    throw malformed(
      text.startsWith(scheme) && /[A-Z]/.test(text)
        ? `The wallet's code is damaged. ${error.message}`
        : "The scanner changed the case of the wallet's code. Set it to keep upper and lower case.",
    );
  }
}

/** The phone's side. */
export function engagementCode(deviceKey: KeyObject, { mode, service }: BleOffer): string {
  const options: CborMap = new Map(bleModes.map((each) => [bleOptions[each].supported, each === mode]));
  options.set(bleOptions[mode].uuid, Buffer.from(service, 'hex'));
  const engagement = cborMap(
    [member.version, '1.0'],
    [member.security, [cipherSuite, embedded(agreementKeyToCose(deviceKey))]],
    [member.retrievalMethods, [[bleMethod.type, bleMethod.version, options]]],
  );
  return scheme + toBase64Url(encodeCbor(engagement));
}
