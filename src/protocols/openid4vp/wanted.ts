import type { RequestFormat } from './profiles.ts';

export interface WantedClaim {
  /** Any one of these will do, the most private first. A dot descends into a claim. */
  names: string[];
  required: boolean;
}

/** What a door asks for, in no query language. */
export interface Wanted {
  purpose: string;
  formats: RequestFormat[];
  /** Any one of these types, `vct` values or document types; empty for any credential. */
  types: string[];
  /** The expanded forms of `types`, as far as they are known. DCQL names W3C types by these. */
  typeIris: string[];
  /** The types that the trusted issuers are known for. An mdoc can be asked for only by its document type. */
  knownTypes: string[];
  claims: WantedClaim[];
}

const drivingLicence = 'org.iso.18013.5.1.mDL';
const commonDocTypes = [drivingLicence, 'eu.europa.ec.eudi.pid.1'];
const namespaces = new Map([
  [drivingLicence, 'org.iso.18013.5.1'],
  ['org.iso.23220.photoid.1', 'org.iso.23220.1'],
]);

/** ISO 18013-5 §7.1: document types are reverse domain names. */
export const isDocType = (type: string) => /^[a-z][\w-]*(\.[\w-]+){2,}$/.test(type);

const namespaceOf = (docType: string) => namespaces.get(docType) ?? docType;

export function wantedDocTypes({ formats, types, knownTypes }: Wanted): string[] {
  if (!formats.includes('mso_mdoc')) return [];
  return [...new Set(types.length ? types : [...commonDocTypes, ...knownTypes])].filter(isDocType);
}

/** A reverse domain name, then an element. An element's own members follow one with an underscore, or `address`. */
const fullName = /^([a-z]{2,3}(?:\.(?!address\.)[a-zA-Z\d-]+){2,})\.([^.]+)/;

/** The namespace and element that hold a claim. Elements are disclosed whole, so a name that descends asks for the one above. */
export function elementPathOf(name: string, docType: string): [string, string] {
  const primary = namespaceOf(docType);
  const rest = name.startsWith(`${primary}.`) ? name.slice(primary.length + 1) : name;
  const [, namespace = '', element] = fullName.exec(name) ?? [];
  const isOther = element !== undefined && (rest === name || namespace.length > primary.length);
  return isOther ? [namespace, element] : [primary, rest.split('.', 1)[0] ?? rest];
}

export const requiredOnly = (wanted: Wanted): Wanted => ({
  ...wanted,
  claims: wanted.claims.filter(({ required }) => required),
});
