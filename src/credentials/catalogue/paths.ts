// Where a claim that a rule names lies in a credential of each format.
import { drivingLicenceType, type RequestFormat } from './documents.ts';

/** ISO/IEC 18013-5 §7.1: document types are reverse domain names. */
export const isDocType = (type: string) => /^[a-z][\w-]*(\.[\w-]+){2,}$/.test(type);

function namespaceOf(docType: string): string {
  if (docType === drivingLicenceType) return 'org.iso.18013.5.1';
  return /^org\.iso\.23220\.photoid\./i.test(docType) ? 'org.iso.23220.1' : docType;
}

/** A reverse domain name, then an element. An element's own members follow one with an underscore, or `address`. */
const fullName = /^([a-z]{2,3}(?:\.(?!address\.)[a-zA-Z\d-]+){2,})\.([^.]+)/;

export const hasNamespace = (name: string) => fullName.test(name);

/** The namespace and element that hold a claim. Elements are disclosed whole, so a name that descends asks for the one above. */
export function elementPathOf(name: string, docType: string): [string, string] {
  const primary = namespaceOf(docType);
  const rest = name.startsWith(`${primary}.`) ? name.slice(primary.length + 1) : name;
  const [, namespace = '', element] = fullName.exec(name) ?? [];
  const isOther = element !== undefined && (rest === name || namespace.length > primary.length);
  return isOther ? [namespace, element] : [primary, rest.split('.', 1)[0] ?? rest];
}

/** A claims path pointer (OpenID4VP 1.0 §7). `type` matters only for an mdoc. */
export function claimPathOf(name: string, format: RequestFormat, type = ''): string[] {
  if (format === 'mso_mdoc') return elementPathOf(name, type);
  return format === 'sd-jwt' ? name.split('.') : ['credentialSubject', ...name.split('.')];
}
