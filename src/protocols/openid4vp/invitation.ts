import { Problem } from '../../base/problem.ts';

/** Inji reads the same scheme in upper case as a Bluetooth invitation. */
const defaultEndpoint = 'openid4vp://authorize';

/** The most that a QR code holds with error correction M. A phone reads a denser one badly from a screen. */
export const longestInvitation = 2331;

/** QR version 17 with error correction L, which a phone reads from across a counter. */
export const smallInvitation = 600;

export const requestTooLarge = () => new Problem('request-too-large', "The door's request does not fit in a QR code.");

/** Inji 0.16 decodes the query before it splits it, so JSON hides the characters that would then mislead it. */
const jsonText = (value: unknown) =>
  JSON.stringify(value).replace(/[&=+%]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);

/** RFC 3986 lets these four stand in a query, which saves a fifth of the code. */
const encode = (text: string) =>
  encodeURIComponent(text.toWellFormed())
    .replaceAll("'", '%27')
    .replace(/%(3A|2F|2C|24)/g, (escape) => decodeURIComponent(escape));

/** The text of the QR code: an authorization request as a URL (OpenID4VP 1.0 §5). */
export function invitationText(parameters: Record<string, unknown>, endpoint = defaultEndpoint): string {
  const pairs = Object.entries(parameters)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${encode(typeof value === 'string' ? value : jsonText(value))}`);
  return `${endpoint}?${pairs.join('&')}`;
}
