import { z } from 'zod';
import { parseWith } from '../../base/schema.ts';
import { wellKnownUrls } from '../../protocols/openid4vci/well-known.ts';
import { WalletError } from '../errors.ts';
import { bodyOf, send, type HttpOptions } from '../http.ts';

const configurationSchema = z.object({
  format: z.string(),
  scope: z.string().optional(),
  vct: z.string().optional(),
  doctype: z.string().optional(),
  credential_definition: z.looseObject({}).optional(),
  proof_types_supported: z
    .object({ jwt: z.object({ proof_signing_alg_values_supported: z.array(z.string()) }).optional() })
    .optional(),
});

const issuerSchema = z.object({
  credential_issuer: z.string(),
  credential_endpoint: z.string(),
  nonce_endpoint: z.string().optional(),
  authorization_servers: z.array(z.url({ protocol: /^https?$/ })).optional(),
  credential_configurations_supported: z.record(z.string(), configurationSchema),
});

const serverSchema = z.object({
  issuer: z.string(),
  token_endpoint: z.string(),
  authorization_endpoint: z.url({ protocol: /^https?$/ }).optional(),
});

export type Configuration = z.infer<typeof configurationSchema>;
export type Metadata = z.infer<typeof issuerSchema> & { server: z.infer<typeof serverSchema> };

export const sameUrl = (one: string, other: string) => one.replace(/\/$/, '') === other.replace(/\/$/, '');

async function fetchWellKnown(issuer: string, names: string[], http: HttpOptions) {
  for (const url of names.flatMap((name) => wellKnownUrls(issuer, name))) {
    const reply = await send(url, { headers: { accept: 'application/json' } }, http);
    if (reply.ok) return bodyOf(reply);
  }
  throw new WalletError('DownloadRefused', `${issuer} does not publish what a wallet needs (${names.join(' or ')}).`);
}

export async function fetchMetadata(issuer: string, http: HttpOptions): Promise<Metadata> {
  const own = parseWith(
    issuerSchema,
    await fetchWellKnown(issuer, ['openid-credential-issuer'], http),
    "The issuer's metadata",
  );
  const [serverUrl = issuer] = own.authorization_servers ?? [];
  const published = await fetchWellKnown(serverUrl, ['oauth-authorization-server', 'openid-configuration'], http);
  const server = parseWith(serverSchema, published, "The authorization server's metadata");
  if (!sameUrl(own.credential_issuer, issuer) || !sameUrl(server.issuer, serverUrl)) {
    throw new WalletError('UntrustedIssuer', `The metadata at ${issuer} describes another issuer.`);
  }
  return { ...own, server };
}
