import type { PackPreview } from '../packs/packs.ts';
import type { TrustItem } from '../trust/items.ts';
import type { EntrySummary, SourceSummary } from '../trust/published/summary.ts';

interface ShownIssuer {
  id: string;
  name: string;
  types: string[];
  aliases: string[];
  items: TrustItem[];
  warnings?: string[];
}

function ageOf(time: string): string {
  const minutes = Math.round((Date.now() - Date.parse(time)) / 60_000);
  if (minutes < 120) return `${minutes} min`;
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h` : `${Math.round(minutes / 1440)} days`;
}

function itemLines({ kind, label, fingerprint, fetchedAt, expires, missing, failure }: TrustItem): string[] {
  const state = [
    missing && 'MISSING',
    fetchedAt && `fetched ${ageOf(fetchedAt)} ago`,
    expires && `until ${expires.slice(0, 10)}`,
  ]
    .filter(Boolean)
    .join(', ');
  const below = [fingerprint, failure].filter((line) => line !== undefined);
  return [`${kind.padEnd(15)}${label}${state && ` (${state})`}`, ...below.map((line) => ' '.repeat(15) + line)];
}

/** A name or a key id that held a line break could otherwise pass for a fingerprint. */
const oneLine = (line: string) => line.replace(/[\n\t]/g, ' ');

export function issuerLines({ id, name, types, aliases, items, warnings = [] }: ShownIssuer): string[] {
  const lines = [
    `${'id'.padEnd(15)}${id}`,
    ...aliases.map((alias) => `${'also known as'.padEnd(15)}${alias}`),
    `${'trusted for'.padEnd(15)}${types.join(', ') || 'any type'}`,
    ...items.flatMap(itemLines),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  return [name, ...lines.map((line) => `  ${line}`)].map(oneLine);
}

export function sourceLines(source: SourceSummary): string[] {
  const { entries, switchedOff, skipped, sequence, issuedAt } = source;
  const counts = [`${entries} trusted`, switchedOff && `${switchedOff} switched off`, skipped && `${skipped} unusable`];
  const facts = {
    id: source.id,
    provider: `${source.provider} (${source.kind})`,
    address: source.url,
    terms: source.terms,
    edition: `${sequence === undefined ? '' : `${sequence}, of `}${issuedAt}`,
    signer: source.signer,
    entries: counts.filter(Boolean).join(', '),
    'trusted for': source.types.join(', '),
    revocation: source.acceptUnknownRevocation ? 'accepted when unknown' : 'left to the policy when unknown',
  };
  const lines = [
    ...Object.entries(facts).flatMap(([name, value]) => (value ? name.padEnd(15) + value : [])),
    ...source.warnings.map((warning) => `Warning: ${warning}`),
  ];
  return [source.name, ...lines.map((line) => `  ${line}`)].map(oneLine);
}

export const entryLines = (entries: EntrySummary[]) =>
  entries
    .flatMap(({ name, fingerprint, expires, on }) => [
      `  ${name}, until ${expires.slice(0, 10)}${on ? '' : ', SWITCHED OFF'}`,
      `    ${fingerprint}`,
    ])
    .map(oneLine);

export const packLines = ({
  fingerprint,
  from,
  createdAt,
  knownSigner,
  issuers,
  sources,
  removed,
  kept,
  rules,
}: PackPreview) =>
  [
    ...issuers.flatMap((issuer) => [...issuerLines(issuer), '']),
    ...sources.flatMap((source) => [...sourceLines(source), '']),
    ...removed.map(({ name }) => `No longer trusted: ${name}`),
    ...kept.map(({ name }) => `Still trusted here, though not in the pack: ${name}`),
    "Policy and lists, in place of this station's:",
    ...rules.map((rule) => `  ${rule}`),
    '',
    `Made ${createdAt}${from && ` by "${from}"`}`,
    `Signed with the fingerprint ${fingerprint}${knownSigner ? ', as an earlier pack was' : ''}`,
  ].map(oneLine);
