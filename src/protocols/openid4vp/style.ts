import { z } from 'zod';

/** Every choice that a request makes. Wallets refuse a request that mixes dialects, so not all combine. */
export const styleSchema = z.object({
  dialect: z.enum(['draft-21', 'draft-23', '1.0']),
  client: z.enum(['redirect_uri', 'pre-registered', 'did:key', 'did:web', 'x509_san_dns', 'x509_hash']),
  /** `value` is unsigned. The others are signed: in the QR code itself, or fetched from `request_uri`. */
  delivery: z.enum(['value', 'signed-value', 'get', 'post']),
  query: z.enum(['definition', 'definition-uri', 'dcql']),
  encryption: z.enum(['none', 'X25519', 'P-256']),
});

export type Style = z.infer<typeof styleSchema>;
export type Dialect = Style['dialect'];

export const usesCertificate = ({ client }: Style) => client === 'x509_san_dns' || client === 'x509_hash';

/** In the drafts, the wallet's part of an mdoc's transcript travels only in the header of an encrypted response. */
export const carriesMdoc = ({ dialect, encryption }: Style) => dialect === '1.0' || encryption !== 'none';

/** Why no wallet would take a request in this style, if so. */
export function styleConflict({ dialect, client, delivery, query }: Style): string | undefined {
  if (dialect === 'draft-21' && query === 'dcql') return 'Draft 21 has no DCQL.';
  if (dialect === '1.0' && query !== 'dcql') return 'OpenID4VP 1.0 has no presentation definitions.';
  if (client === 'x509_hash' && dialect !== '1.0') return 'Only OpenID4VP 1.0 has x509_hash clients.';
  if (client === 'redirect_uri' && delivery !== 'value') return 'A redirect_uri client cannot sign its requests.';
  if (client !== 'redirect_uri' && client !== 'pre-registered' && delivery === 'value') {
    return `A ${client} client has to sign its requests.`;
  }
  return undefined;
}
