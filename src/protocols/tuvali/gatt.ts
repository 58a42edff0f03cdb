import type { Property } from './ports.ts';

export const SERVICE = '0001';
/** Names no service: it only labels the rest of the key in the scan response. */
export const SCAN_RESPONSE_SERVICE = '0002';

const onTuvaliBase = (head: string) => `${head}5026444a9e0ed6f2450f3a77`;

export const UUID = {
  identify: onTuvaliBase('00000006'),
  requestSize: onTuvaliBase('00000004'),
  request: onTuvaliBase('00000005'),
  responseSize: onTuvaliBase('00000007'),
  submitResponse: onTuvaliBase('00000008'),
  reportRequest: onTuvaliBase('00000009'),
  report: onTuvaliBase('0000000a'),
  verificationStatus: '2037',
  disconnect: onTuvaliBase('0000000b'),
} as const;

const fromWallet: Property[] = ['write', 'writeWithoutResponse'];
// The reference verifier declares only "indicate" and then notifies. Declaring both makes that legal.
const toWallet: Property[] = ['notify', 'indicate'];

export const CHARACTERISTICS: { uuid: string; properties: Property[] }[] = [
  { uuid: UUID.identify, properties: fromWallet },
  { uuid: UUID.requestSize, properties: ['read', 'indicate'] },
  { uuid: UUID.request, properties: ['read', 'indicate'] },
  { uuid: UUID.responseSize, properties: fromWallet },
  { uuid: UUID.submitResponse, properties: fromWallet },
  { uuid: UUID.reportRequest, properties: fromWallet },
  { uuid: UUID.report, properties: toWallet },
  { uuid: UUID.verificationStatus, properties: toWallet },
  { uuid: UUID.disconnect, properties: toWallet },
];

export type VerificationStatus = 'accepted' | 'rejected';
export const STATUS_BYTE = { accepted: 0x00, rejected: 0x01 } as const;
export const REPORT_REQUEST = 0x01;
export const DISCONNECT_NOTICE = 0x01;
