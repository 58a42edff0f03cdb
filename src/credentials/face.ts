import { pictureTypeOf } from '../media/image/type.ts';
import { asList, isObject, isText, type Json, type JsonObject } from '../base/json.ts';
import { inSetOrder } from './w3c/set-order.ts';

const faceNames = ['face', 'portrait', 'photo', 'picture', 'faceimage', 'profileimage', 'image'];
/** Never SVG, which is a document and not a picture. */
const shownAsIs = new Set(['image/png', 'image/jpeg', 'image/gif', 'image/webp', 'image/avif', 'image/bmp']);

/** A data URI, base64 in either alphabet, or hex; alone, or as the data of a Claim 169 biometric. */
function bytesIn(value: Json | undefined): Buffer[] {
  if (Array.isArray(value)) return value.flatMap(bytesIn);
  if (isObject(value)) return bytesIn(value.data ?? value.id);
  if (!isText(value)) return [];
  const text = value.startsWith('data:') ? value.slice(value.indexOf(',') + 1) : value;
  return [Buffer.from(text, /^[\da-f]{32}/i.test(text) ? 'hex' : 'base64')];
}

async function asDataUri(bytes: Buffer): Promise<string | undefined> {
  const type = pictureTypeOf(bytes);
  if (type && shownAsIs.has(type)) return `data:${type};base64,${bytes.toString('base64')}`;
  if (type !== 'image/jp2') return undefined;
  const png = await (await import('../media/image/jpeg2000.ts')).jpeg2000ToPng(bytes);
  return png && asDataUri(png);
}

/** The first signed picture under a name that issuers use for a face. */
export async function faceIn(claims: JsonObject): Promise<string | undefined> {
  const found = Object.keys(claims)
    .map((name) => ({ name, rank: faceNames.indexOf(name.toLowerCase().replace('_', '')) }))
    .filter(({ rank }) => rank >= 0)
    .sort((one, other) => one.rank - other.rank);
  for (const bytes of found.flatMap(({ name }) => bytesIn(asList(inSetOrder(claims[name] ?? null))))) {
    const uri = await asDataUri(bytes);
    if (uri) return uri;
  }
  return undefined;
}
