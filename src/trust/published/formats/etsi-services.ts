// What ETSI's two forms of list share: which of a list's services issue credentials, and of what types.
import { shownText, timeOf, type Edition } from '../edition.ts';
import { entriesOf, type Listing } from '../entries.ts';
import { ageListType } from '../known-lists.ts';

export interface Service {
  owner: string | undefined;
  type: string;
  status: string | undefined;
  startsAt: string | undefined;
  /** base64 DER. */
  certificates: string[];
}

interface Profile {
  issuingServices: string[];
  isInForce: (status: string | undefined) => boolean;
  types: string[];
}

const ageList = 'http://trust.tech.ec.europa.eu/lists/age-verification';
const isNotified = (status: string | undefined) => status === undefined || status.endsWith('/notified');

/** By the list's type. Lists of wallets, registrars and signature services have the same shape, and name no issuer. */
const profiles = new Map<string, Profile>([
  [
    ageListType,
    {
      issuingServices: [`${ageList}/service-type/paa`],
      isInForce: (status) => status === `${ageList}/service-status/recognized`,
      types: ['eu.europa.ec.av.1'],
    },
  ],
  [
    'http://uri.etsi.org/19602/LoTEType/EUPIDProvidersList',
    {
      issuingServices: ['http://uri.etsi.org/19602/SvcType/PID/Issuance'],
      isInForce: isNotified,
      types: ['eu.europa.ec.eudi.pid.1', 'urn:eudi:pid:*'],
    },
  ],
  [
    'http://trust.ec.europa.eu/lists/mDL/mDLProvidersListType',
    {
      issuingServices: [
        'http://trust.ec.europa.eu/lists/mDL/SvcType/Issuance',
        'http://uri.etsi.org/19602/SvcType/mDL/Issuance',
      ],
      isInForce: isNotified,
      types: ['org.iso.18013.5.1.mDL'],
    },
  ],
]);

/** Some editions of the age list write these identifiers with `https`. */
export const identifier = (uri: string) => uri.trim().replace(/^https:/, 'http:');

export const schemeOf = (type: string, territory = '') => `${identifier(type)} ${shownText(territory)}`.trim();

/** A name in English if there is one. Languages come as `en`, `EN` and `en-GB`. */
export const inEnglish = (names: { language: string | undefined; text: string | undefined }[]) =>
  (names.find(({ language = '' }) => /^en\b/i.test(language)) ?? names[0])?.text;

function listingsOf({ owner, certificates }: Service, types: string[]): Listing[] {
  if (certificates.length === 0) return [{ certificate: undefined, types }];
  return certificates.map((text) => ({
    name: owner,
    types,
    certificate: Buffer.from(text.replace(/-----[^-]+-----/g, ''), 'base64'),
  }));
}

function startOf({ startsAt }: Service): string {
  try {
    return startsAt === undefined ? '' : timeOf(startsAt, 'starting time');
  } catch {
    return 'unreadable';
  }
}

export function issuingEntries(
  listType: string,
  services: Service[],
  now: Date,
): Pick<Edition, 'entries' | 'skipped' | 'nextStart'> {
  const profile = profiles.get(identifier(listType));
  if (!profile) return { entries: [], skipped: 0 };
  const issuing = services.filter(
    ({ type, status }) =>
      profile.issuingServices.includes(identifier(type)) && profile.isInForce(status && identifier(status)),
  );
  const byStart = Object.groupBy(issuing, (service) => {
    const start = startOf(service);
    return start === 'unreadable' ? start : start <= now.toISOString() ? 'started' : 'waiting';
  });
  const { started = [], waiting = [], unreadable = [] } = byStart;
  const { entries, skipped } = entriesOf(started.flatMap((service) => listingsOf(service, profile.types)));
  return { entries, skipped: skipped + unreadable.length, nextStart: waiting.map(startOf).sort()[0] };
}
