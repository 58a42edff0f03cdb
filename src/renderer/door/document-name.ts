import type { Words } from '../languages/en.ts';

const knownTypes: [RegExp, keyof Words['documents']][] = [
  [/^org\.iso\.18013\.5\.1\.mDL$/, 'licence'],
  [/^(eu\.europa\.ec\.eudi\.pid\.|urn:eudi:pid:|org\.iso\.23220\.photoid\.|MOSIPVerifiableCredential$)/i, 'identity'],
  [/^eu\.europa\.ec\.av\./, 'age'],
];

/** `VenuePass` and `ticket_type` as words. Anything that is not a plain name stays as it is. */
export const spaced = (name: string) =>
  /^[a-z]\w*$/i.test(name)
    ? name
        .replaceAll('_', ' ')
        .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`)
        .replace(/^./, (first) => first.toUpperCase())
    : name;

/** What an attendant calls a credential of this type. `Claim169` names only how the code is written. */
export function documentName(type: string | undefined, { documents }: Words): string | undefined {
  if (type === undefined || type === 'Claim169') return undefined;
  const [, known] = knownTypes.find(([pattern]) => pattern.test(type)) ?? [];
  return known ? documents[known] : spaced(type);
}
