import { requestFormats, type RequestFormat } from '../../credentials/catalogue/documents.ts';
import type { Style } from './style.ts';

export type { RequestFormat };

/** A family of wallets, and the request that it takes. */
export interface Profile {
  name: string;
  summary: string;
  style: Style;
  formats: RequestFormat[];
  /** What the wallet demands of the station's address. */
  addresses: 'inji' | 'https' | 'any';
  /** Inji ignores `optional` in a definition and refuses `limit_disclosure: required`. */
  inji: boolean;
  /** This wallet's holder proofs that are not standard. They count as no proof, instead of a false one. */
  tolerate: ('inji-legacy' | 'inji-mdoc')[];
}

const allFormats: RequestFormat[] = [...requestFormats];

const plain: Style = {
  dialect: 'draft-23',
  client: 'redirect_uri',
  delivery: 'value',
  query: 'definition',
  encryption: 'none',
};
const final: Style = { dialect: '1.0', client: 'did:key', delivery: 'get', query: 'dcql', encryption: 'P-256' };

const inji = { formats: allFormats, addresses: 'inji', inji: true } as const;
const standard = { formats: allFormats, addresses: 'https', inji: false } as const;

export const profileIds = [
  'inji-0.17',
  'inji-0.17-mdoc',
  'inji-0.20',
  'inji-0.16',
  'openid4vp-1.0',
  'eudi',
  'lintel',
] as const;

type ProfileId = (typeof profileIds)[number];

export const profiles: Record<ProfileId, Profile> = {
  'inji-0.17': {
    ...inji,
    name: 'Inji 0.17 and later',
    summary: 'Reaches the most Inji wallets. Takes no mobile driving licences or other mdocs.',
    style: plain,
    tolerate: ['inji-legacy'],
  },
  'inji-0.17-mdoc': {
    ...inji,
    name: 'Inji 0.17 and later, with mdocs',
    summary: 'Adds mobile driving licences and other mdocs, and encrypts the answer.',
    style: { ...plain, query: 'definition-uri', encryption: 'X25519' },
    tolerate: ['inji-mdoc'],
  },
  'inji-0.20': {
    ...inji,
    name: 'Inji 0.20 and later',
    summary: 'A small QR code, every format, and the wallet asks only once whether to trust this door.',
    style: { ...plain, client: 'did:key', delivery: 'get', encryption: 'X25519' },
    tolerate: ['inji-mdoc'],
  },
  'inji-0.16': {
    ...inji,
    name: 'Inji 0.16',
    summary: 'JSON-LD credentials only. This version cannot prove who holds the credential.',
    style: { ...plain, dialect: 'draft-21' },
    formats: ['ldp_vc'],
    tolerate: ['inji-legacy'],
  },
  'openid4vp-1.0': {
    ...standard,
    name: 'OpenID4VP 1.0',
    summary: 'Wallets that follow the final standard and accept a door known by its key.',
    style: final,
    tolerate: [],
  },
  eudi: {
    ...standard,
    name: 'OpenID4VP 1.0 / EUDI',
    summary: 'European identity wallets. Needs an access certificate from their ecosystem.',
    style: { ...final, client: 'x509_hash' },
    formats: ['sd-jwt', 'mso_mdoc'],
    tolerate: [],
  },
  lintel: {
    ...standard,
    name: 'Lintel wallet',
    summary: 'The companion wallet and test wallets, which also work over plain HTTP.',
    style: plain,
    addresses: 'any',
    tolerate: [],
  },
};

export const customProfile = (style: Style): Profile => ({
  ...standard,
  name: 'Custom',
  summary: 'Each choice made by hand.',
  style,
  addresses: 'any',
  tolerate: [],
});
