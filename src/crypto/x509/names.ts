// RFC 5280 §4.2.1.6 and §4.2.1.10: the names in a certificate, and the limits that an authority puts on them.
import { inside, oidOf, tagged, type DerItem } from '../der.ts';
import { malformed } from '../../base/problem.ts';

/** Its relative names in order, each as `oid=value` in the folded form in which §7.1 compares them. */
export type DistinguishedName = string[];

export type GeneralName =
  | { form: 'dns' | 'uri' | 'email'; text: string }
  | { form: 'ip'; bytes: Buffer }
  | { form: 'directory'; name: DistinguishedName }
  | { form: 'other'; tag: number };

export interface NameConstraints {
  permitted: GeneralName[];
  excluded: GeneralName[];
}

const bmpString = 0x1e;
const attributes = { country: '2.5.4.6', state: '2.5.4.8', email: '1.2.840.113549.1.9.1' };

function attributeText(attribute: DerItem): string {
  const [type, value] = inside(attribute);
  const text = new TextDecoder(value?.tag === bmpString ? 'utf-16be' : 'utf-8').decode(value?.content);
  return `${oidOf(type)}=${text.normalize('NFKC').toLowerCase().trim().replace(/\s+/g, ' ')}`;
}

// Folding leaves no line break in a value, so one can part the attributes of a relative name.
export const readName = (name: DerItem | undefined): DistinguishedName =>
  inside(name).map((relativeName) => inside(relativeName).map(attributeText).sort().join('\n'));

const startsWith = (name: DistinguishedName, base: DistinguishedName) => base.every((part, at) => part === name[at]);

export const sameName = (one: DistinguishedName, other: DistinguishedName) =>
  one.length === other.length && startsWith(one, other);

/** In lower case. */
export function attributeOf(name: DistinguishedName, attribute: keyof typeof attributes): string | undefined {
  const prefix = `${attributes[attribute]}=`;
  return name
    .flatMap((part) => part.split('\n'))
    .find((text) => text.startsWith(prefix))
    ?.slice(prefix.length);
}

const textForms = new Map<number, 'dns' | 'uri' | 'email'>([
  [0x81, 'email'],
  [0x82, 'dns'],
  [0x86, 'uri'],
]);

export function readGeneralName(item: DerItem): GeneralName {
  const form = textForms.get(item.tag);
  if (form) return { form, text: item.content.toString('latin1') };
  if (item.tag === 0x87) return { form: 'ip', bytes: item.content };
  return item.tag === 0xa4 ? { form: 'directory', name: readName(inside(item)[0]) } : { form: 'other', tag: item.tag };
}

export function readNameConstraints(value: DerItem | undefined): NameConstraints {
  const bases = (tag: number) =>
    inside(tagged(inside(value), tag)).flatMap((subtree) => inside(subtree).slice(0, 1).map(readGeneralName));
  const [permitted, excluded] = [bases(0xa0), bases(0xa1)];
  if (permitted.length + excluded.length === 0) throw malformed('The name constraints are empty.');
  return { permitted, excluded };
}

export const foldHost = (host: string) => host.toLowerCase().replace(/\.$/, '');

/** A base with a leading dot stands for the hosts below it. */
const hostWithin = (host: string, base: string) => (base.startsWith('.') ? host.endsWith(base) : host === base);

/**
 * Whether a name lies in a subtree. Undefined if that cannot be told: the name then counts as not permitted, and as
 * excluded.
 */
function isWithin(name: GeneralName, base: GeneralName): boolean | undefined {
  if (name.form === 'directory' && base.form === 'directory') return startsWith(name.name, base.name);
  if (name.form === 'ip' && base.form === 'ip') {
    const [address, mask] = [name.bytes, base.bytes.subarray(name.bytes.length)];
    const agrees = (byte: number, at: number) => ((byte ^ (base.bytes[at] ?? 0)) & (mask[at] ?? 0)) === 0;
    return mask.length === address.length && address.every(agrees);
  }
  if (!('text' in name && 'text' in base)) return undefined;
  const [text, limit] = [foldHost(name.text), foldHost(base.text)];
  if (name.form === 'email') return limit.includes('@') ? text === limit : hostWithin(text.replace(/.*@/s, ''), limit);
  if (name.form === 'uri') {
    const host = URL.parse(text)?.hostname;
    return host ? hostWithin(foldHost(host), limit) : undefined;
  }
  if (limit === '' || hostWithin(text, limit) || text.endsWith(`.${limit}`)) return true;
  // A wildcard also stands for its siblings.
  return text.startsWith('*.') && limit.replace(/^[^.]+/, '*') === text ? undefined : false;
}

const formOf = (name: GeneralName) => (name.form === 'other' ? name.tag : name.form);

/** `forms` spell one name. It must lie in a permitted subtree of one of them, if any has some, and in no excluded one. */
export function isAllowed({ permitted, excluded }: NameConstraints, ...forms: GeneralName[]): boolean {
  const against = (bases: GeneralName[]) =>
    forms.flatMap((name) => bases.filter((base) => formOf(base) === formOf(name)).map((base) => isWithin(name, base)));
  const permissions = against(permitted);
  return (permissions.length === 0 || permissions.includes(true)) && against(excluded).every((hit) => hit === false);
}
