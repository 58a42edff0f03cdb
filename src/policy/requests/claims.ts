// Which claims a policy needs of one kind of document, under that document's own names.
import { capitalize } from '../../base/capitalize.ts';
import type { KnownDocument, RequestFormat } from '../../credentials/catalogue/documents.ts';
import { claimPathOf, hasNamespace } from '../../credentials/catalogue/paths.ts';
import type { RequestedClaim } from '../../credentials/catalogue/request.ts';
import { ageNames, birthDateNames, faceNames, fullNames, idNames, isOneOf, overAgeNames } from '../claim-names.ts';
import { claimsReadBy } from '../disclosure.ts';
import type { Policy } from '../schema.ts';

/** A claim before its names become paths. */
type NamedClaim = Omit<RequestedClaim, 'alternatives'> & { names: string[][] };

const each = (names: string[]) => names.map((name) => [name]);

/** The claims that a rule finds however an issuer writes them. Any other goes by its one name. */
const synonyms = new Map([
  [
    'name',
    [
      ['fullName'],
      ['given_name', 'family_name'],
      ...each(fullNames.filter((name) => name !== 'fullName')),
      ['firstName', 'lastName'],
      ['givenName', 'familyName'],
      ['givenName', 'surname'],
    ],
  ],
  ['face', each(faceNames)],
  ['id', each(idNames)],
]);

function labelOf(claim: string): string {
  if (claim === 'name') return 'Name';
  if (faceNames.includes(claim)) return 'Photo';
  if (idNames.includes(claim)) return 'ID number';
  if (isOneOf(claim, birthDateNames)) return 'Date of birth';
  const [, age] = /^age_over_(\d+)$/.exec(claim) ?? [];
  if (age) return `Over ${Number(age)}, yes or no`;
  const text = (claim.split('.').at(-1) ?? claim)
    .replaceAll('_', ' ')
    .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`);
  return capitalize(text);
}

/** All but the age, which each kind of document proves in its own way. */
const policyClaims = (policy: Policy) =>
  claimsReadBy(policy).map(({ claim, required }) => ({
    claim,
    label: labelOf(claim),
    names: synonyms.get(claim) ?? [[claim]],
    required,
    retained: policy.log.includes(claim),
  }));

const requiredClaim = (label: string, names: string[]): NamedClaim => ({
  label,
  names: each(names),
  required: true,
  retained: false,
});

const ageElement = (age: number) => `age_over_${String(age).padStart(2, '0')}`;

/** The thresholds that licences commonly carry. Online, a wallet sends only an element that the query names. */
const commonAges = [18, 21];

function ageClaim(age: number, { attestsAge, mandatory }: KnownDocument): NamedClaim {
  // ISO/IEC 18013-5 §7.2.5: NN has two digits, and a request names two such elements at most.
  if (!attestsAge || age > 99) return requiredClaim('Date of birth', birthDateNames);
  const exact = ageElement(age);
  const next = mandatory.includes(exact) ? undefined : commonAges.find((common) => common > age);
  if (next === undefined) return requiredClaim(labelOf(exact), [exact]);
  return requiredClaim(`Over ${age} (or else ${next}), yes or no`, [exact, ageElement(next)]);
}

function withPaths(claims: NamedClaim[], format: RequestFormat, type?: string): RequestedClaim[] {
  return claims.map(({ label, names, required, retained }) => {
    const all = names.map((together) => together.map((name) => claimPathOf(name, format, type)));
    const alternatives = [...new Map(all.map((paths) => [JSON.stringify(paths), paths])).values()];
    return { label, alternatives, required, retained };
  });
}

/** Undefined if such a document cannot meet the policy, as a proof of age cannot meet a guest list. */
export function claimsOfKnown(policy: Policy, document: KnownDocument, type: string): RequestedClaim[] | undefined {
  const { format, mandatory, optional, attestsAge, extensible } = document;
  const has = (name: string) =>
    [...mandatory, ...optional].includes(name.split('.', 1)[0] ?? name) ||
    (attestsAge === true && /^age_over_\d\d$/.test(name)) ||
    (format === 'mso_mdoc' && hasNamespace(name));
  const existing = (names: string[][]) => names.filter((together) => together.every(has));
  // An operator who names both the type and a claim knows this issuer's documents better than the catalogue does.
  const isOpen = extensible === true || policy.types.includes(type);

  const age = policy.minimumAge ? [ageClaim(policy.minimumAge, document)] : [];
  const claims: NamedClaim[] = [
    ...age.map((claim) => ({ ...claim, names: existing(claim.names) })),
    ...policyClaims(policy).map(({ claim, names, ...rest }) => {
      const asWritten = isOpen && (extensible === true || !synonyms.has(claim));
      return { ...rest, names: existing(names).length || !asWritten ? existing(names) : names };
    }),
  ];
  if (claims.some(({ required, names }) => required && !names.length)) return undefined;
  const asked = claims.filter(({ names }) => names.length);

  // A wallet shares nothing for a request that none of its claims meet, so one claim must be certain to exist.
  const [leastRevealing] = mandatory;
  const isCertain = ({ required, names }: NamedClaim) => required || names.flat().some((n) => mandatory.includes(n));
  const needsOne = format === 'mso_mdoc' && leastRevealing !== undefined && !asked.some(isCertain);
  return withPaths(
    needsOne ? [...asked, requiredClaim(labelOf(leastRevealing), [leastRevealing])] : asked,
    format,
    type,
  );
}

/**
 * For a type that the catalogue lacks. With an age rule there are two lists, by age claim and then by birth date,
 * because some wallets disclose every claim that one query names.
 */
export function claimsOfUnknown(policy: Policy, format: RequestFormat, type?: string): RequestedClaim[][] {
  const { minimumAge } = policy;
  const others = policyClaims(policy);
  if (!minimumAge) return [withPaths(others, format, type)];
  const overAge = format === 'mso_mdoc' ? [ageElement(minimumAge)] : overAgeNames(minimumAge);
  return [
    requiredClaim(labelOf(ageElement(minimumAge)), overAge),
    requiredClaim('Date of birth', [...ageNames, ...birthDateNames]),
  ].map((age) => withPaths([age, ...others], format, type));
}
