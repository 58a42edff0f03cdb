import type { JsonObject } from '../../base/json.ts';
import { preAuthorizedGrant } from '../../protocols/openid4vci/authorization.ts';
import { credentialFormats, type CredentialFormat } from '../issuer/credential.ts';
import { passDocType } from '../../credentials/catalogue/documents.ts';
import { linkedDataContexts } from '../issuer/formats/w3c.ts';
import type { Pass } from '../pass.ts';

export const issuancePaths = {
  issuerMetadata: '/.well-known/openid-credential-issuer',
  serverMetadata: '/.well-known/oauth-authorization-server',
  keys: '/.well-known/jwks.json',
  authorize: '/issuer/authorize',
  token: '/issuer/token',
  nonce: '/issuer/nonce',
  credential: '/issuer/credential',
} as const;

export const configurationId = (typeId: string, format: CredentialFormat) => `${typeId}_${format}`;

/** OpenID4VCI's names for the formats. */
export const formatNames = {
  ldp_vc: 'ldp_vc',
  'sd-jwt': 'dc+sd-jwt',
  jwt_vc: 'jwt_vc_json',
  mso_mdoc: 'mso_mdoc',
} satisfies Record<CredentialFormat, string>;

/** ISO 18013-5 has no RSA device keys. */
export const proofAlgorithms = (format: CredentialFormat) => [
  'ES256',
  'EdDSA',
  'Ed25519',
  ...(format === 'mso_mdoc' ? [] : ['RS256']),
];

function formatMembers(typeId: string, format: CredentialFormat): JsonObject {
  const type = ['VerifiableCredential', typeId];
  const signing = (algorithm: string | number, ...bindings: string[]) => ({
    credential_signing_alg_values_supported: [algorithm],
    cryptographic_binding_methods_supported: bindings,
  });
  const coseEs256 = -7;
  return {
    ldp_vc: {
      credential_definition: { '@context': linkedDataContexts, type },
      ...signing('Ed25519Signature2020', 'did:jwk', 'did:key'),
    },
    'sd-jwt': { vct: typeId, ...signing('EdDSA', 'jwk') },
    jwt_vc: { credential_definition: { type }, ...signing('EdDSA', 'did:jwk', 'did:key') },
    mso_mdoc: { doctype: passDocType(typeId), ...signing(coseEs256, 'cose_key') },
  }[format];
}

/** For JSON-LD, Credo seeks in this list the suite that it would present with, where the standard has JWS algorithms. */
const listedAlgorithms = (format: CredentialFormat) => [
  ...proofAlgorithms(format),
  ...(format === 'ldp_vc' ? ['Ed25519Signature2018'] : []),
];

function configuration({ id, name }: Pass['type'], format: CredentialFormat): JsonObject {
  return {
    format: formatNames[format],
    scope: configurationId(id, format),
    ...formatMembers(id, format),
    proof_types_supported: { jwt: { proof_signing_alg_values_supported: listedAlgorithms(format) } },
    credential_metadata: { display: [{ name }] },
  };
}

export const issuerMetadata = (baseUrl: string, name: string, types: Pass['type'][]): JsonObject => ({
  credential_issuer: baseUrl,
  credential_endpoint: baseUrl + issuancePaths.credential,
  nonce_endpoint: baseUrl + issuancePaths.nonce,
  display: [{ name }],
  credential_configurations_supported: Object.fromEntries(
    types.flatMap((type) =>
      credentialFormats.map((format) => [configurationId(type.id, format), configuration(type, format)]),
    ),
  ),
});

export const serverMetadata = (baseUrl: string): JsonObject => ({
  issuer: baseUrl,
  authorization_endpoint: baseUrl + issuancePaths.authorize,
  token_endpoint: baseUrl + issuancePaths.token,
  response_types_supported: ['code'],
  grant_types_supported: ['authorization_code', preAuthorizedGrant],
  code_challenge_methods_supported: ['S256'],
  token_endpoint_auth_methods_supported: ['none'],
  authorization_response_iss_parameter_supported: true,
  'pre-authorized_grant_anonymous_access_supported': true,
});
