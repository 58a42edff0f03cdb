import type { InputOf, OutputOf } from '../../server/console-api.ts';
import { formatDate, type Option, type Tone } from '../ui/index.ts';

export type Catalogue = OutputOf<'passes.types'>;
export type PassType = Catalogue['types'][number];
export type Attribute = Catalogue['attributes'][number];
export type Pass = OutputOf<'passes.get'>;
export type Format = InputOf<'passes.offer'>['format'];

export const formats: Option<Format>[] = [
  { value: 'ldp_vc', label: 'JSON-LD' },
  { value: 'sd-jwt', label: 'SD-JWT VC' },
  { value: 'jwt_vc', label: 'JWT VC' },
  { value: 'mso_mdoc', label: 'mdoc' },
];

export const states: Record<Pass['state'], { word: string; tone: Tone }> = {
  valid: { word: 'Valid', tone: 'good' },
  expired: { word: 'Expired', tone: 'neutral' },
  revoked: { word: 'Revoked', tone: 'bad' },
};

export const typeOptions = (types: PassType[]) => types.map(({ id, name }) => ({ value: id, label: name }));

/** A pass that ends at midnight is valid until the day before. */
export const lastDayOf = (expiresAt: string) => formatDate(new Date(Date.parse(expiresAt) - 1).toISOString());

export function validityOf({ validDays, validFrom, validUntil }: PassType): string {
  const days = `for ${validDays} ${validDays === 1 ? 'day' : 'days'}`;
  return `valid ${validFrom ? `from ${validFrom} ` : ''}${validUntil ? `until ${validUntil}` : days}`;
}

export const passCount = (count: number) => (count === 1 ? '1 pass' : `${count.toLocaleString()} passes`);
