/** RFC 8615 and the final standards put `.well-known` before an issuer's path; MOSIP and the drafts put it after. */
export function wellKnownUrls(issuer: string, name: string): string[] {
  const { origin, pathname } = new URL(issuer);
  const path = pathname.replace(/\/$/, '');
  return [...new Set([`${origin}/.well-known/${name}${path}`, `${origin}${path}/.well-known/${name}`])];
}
