import { ageAttestationType, requestFormats, type RequestFormat } from '../../credentials/catalogue/documents.ts';
import type { Style } from './style.ts';

export type { RequestFormat };

/** A family of wallets, and the request that it takes. */
export interface Profile {
  name: string;
  summary: string;
  style: Style;
  formats: RequestFormat[];
  /** The only document types that these wallets hold, if they hold so few. */
  documentTypes?: string[];
  /** What the code starts with, where that is not `openid4vp://authorize`. */
  authorizationEndpoint?: string;
  /** The verifier's metadata gives way to keep the code small. */
  compact: boolean;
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
  query: 'definition-uri',
  encryption: 'none',
};
const signed: Style = { ...plain, client: 'did:key', delivery: 'get', query: 'definition', encryption: 'X25519' };
const final: Style = { dialect: '1.0', client: 'did:key', delivery: 'get', query: 'dcql', encryption: 'P-256' };

const inji = { formats: allFormats, addresses: 'inji', inji: true, compact: true } as const;
const standard = { formats: allFormats, addresses: 'https', inji: false, compact: true } as const;

export const profileIds = [
  'inji-0.17',
  'inji-0.17-mdoc',
  'inji-0.20',
  'inji-0.16',
  'openid4vp-1.0',
  'eudi',
  'eu-age',
  'lintel',
] as const;

export type ProfileId = (typeof profileIds)[number];
export type ProfileChoice = ProfileId | 'custom';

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
    // A key for the answer makes a request by value too large, and these versions resolve no other DID.
    style: { ...signed, client: 'did:web' },
    tolerate: ['inji-mdoc'],
  },
  'inji-0.20': {
    ...inji,
    name: 'Inji 0.20 and later',
    summary: 'The smallest QR code, every format, and the wallet asks only once whether to trust this door.',
    style: signed,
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
  // Annex A of the EU's age verification specification: no registration, no signature and no encryption.
  'eu-age': {
    ...standard,
    name: 'EU age verification app',
    summary: 'Proves an age and nothing else: no name and no photo. Needs no access certificate.',
    style: { dialect: '1.0', client: 'redirect_uri', delivery: 'value', query: 'dcql', encryption: 'none' },
    formats: ['mso_mdoc'],
    documentTypes: [ageAttestationType],
    authorizationEndpoint: 'av://',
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
  compact: false,
  tolerate: [],
});

const denseStyles: Partial<Record<ProfileId, Style>> = {
  'inji-0.17': { ...plain, query: 'definition' },
  'inji-0.17-mdoc': { ...plain, encryption: 'X25519' },
  'inji-0.16': { ...plain, dialect: 'draft-21', query: 'definition' },
  lintel: { ...plain, query: 'definition' },
};

/** The profile as the first release spoke it: a dense code, for which a wallet has to fetch less or nothing. */
export const byValueProfile = (id: ProfileId): Profile => ({
  ...profiles[id],
  style: denseStyles[id] ?? profiles[id].style,
  compact: false,
});

export const nameOfProfile = (id: ProfileChoice) => (id === 'custom' ? 'Custom' : profiles[id].name);
