// The lists that an operator can choose by name. Signers are pinned by the SHA-256 of their certificates.
import type { Edition } from './edition.ts';

export const ageListType = 'http://trust.tech.ec.europa.eu/lists/age-verification/tsl-type';

export interface KnownList {
  id: string;
  name: string;
  /** Whom it covers, in the operator's words. */
  covers: string;
  url: string;
  /** A page that links to the current edition, for when `url` does not serve it. */
  index?: { url: string; link: RegExp };
  terms?: string;
  /** It holds test issuers, whose credentials anyone can get. */
  test?: true;
  kind: Edition['kind'];
  /** What an ETSI list's type must be. */
  type?: string;
  signers: string[];
  /** Whether an edition by another signer is refused outright, instead of being put to the operator. */
  onlyTheseSigners?: true;
}

const euTests = 'https://acceptance.trust.tech.ec.europa.eu/lists';

export const knownLists: KnownList[] = [
  {
    id: 'aamva',
    name: 'US driving licences',
    covers: 'Mobile licences and ID cards of the states that have joined AAMVA’s list. Not every state has.',
    url: 'https://vical.dts.aamva.org/vical/vc',
    index: { url: 'https://vical.dts.aamva.org/currentVical', link: /\/vical\/vc\/vc-[\d-]+/ },
    terms: 'https://aamva.org/identity/mobile-driver-license-digital-trust-service/for-relying-parties',
    kind: 'vical',
    // The root, good until 2043. The signer under it changes.
    signers: ['3b545614be42ef018b1c1050ebce9b96fa33ecec0c7115b8e70664c6454c5104'],
    onlyTheseSigners: true,
  },
  {
    id: 'eu-age',
    name: 'EU age verification',
    covers: 'Proofs of age from the national apps that the European Commission lists. They show no name.',
    url: 'https://trust.tech.ec.europa.eu/lists/age-verification/av-tl.xml',
    kind: 'etsi-119612',
    type: ageListType,
    // The Commission's seal, good until 17 November 2027. Officials may sign in its place.
    signers: ['e0a620fbb6747362bb933ac44169d676a553444716cf5f31605f12a22b8396b1'],
  },
  {
    id: 'eu-age-test',
    name: 'EU age verification (test)',
    covers: 'Test services for the EU’s proof of age.',
    url: `${euTests}/age-verification/av-tl.xml`,
    test: true,
    kind: 'etsi-119612',
    type: ageListType,
    signers: [],
  },
  {
    id: 'eu-pid-test',
    name: 'EU digital identity (test)',
    covers: 'Member states’ test issuers of wallet IDs.',
    url: `${euTests}/eudiw/pid-providers.json`,
    test: true,
    kind: 'etsi-119602',
    signers: [],
  },
  {
    id: 'eu-mdl-test',
    name: 'EU driving licences (test)',
    covers: 'Member states’ test issuers of mobile licences.',
    url: `${euTests}/eudiw/mdl-providers.json`,
    test: true,
    kind: 'etsi-119602',
    signers: [],
  },
  {
    id: 'austroads-test',
    name: 'Australian driving licences (test)',
    covers: 'Austroads’ trial list, with the test issuers of many vendors.',
    url: 'https://beta.nationaldts.com.au/api/vical',
    test: true,
    kind: 'vical',
    // Its editions leave this root out. It marks the list as a test when it comes as a file, with the root.
    signers: ['d1e9a628a3cb8eea06af181bd4f59e7a06ff9e9f82a38f4c0f4b2a9bdeb42419'],
  },
];

export const isEditionOf = ({ kind, type = '' }: KnownList, edition: Edition) =>
  kind === edition.kind && edition.scheme.startsWith(type);
