/** A typed code in Crockford's Base32 as it was issued: capitals, no spaces or dashes, and digits for their look-alikes. */
export const normalizeCrockford = (typed: string) =>
  typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');
