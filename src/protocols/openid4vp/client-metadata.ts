// The `client_metadata` parameter (OpenID4VP 1.0 §5.1 and §11).
import type { JsonObject } from '../../base/json.ts';
import { ciphers, keyAgreement, type ResponseKey } from './encryption.ts';
import type { RequestFormat } from './profiles.ts';
import type { Dialect } from './style.ts';

// An empty entry sets no limit on algorithms, and keeps a QR code that carries the request small.
const draftFormats: Record<RequestFormat, JsonObject> = {
  ldp_vc: { ldp_vp: { proof_type: ['JsonWebSignature2020', 'Ed25519Signature2020', 'DataIntegrityProof'] } },
  'sd-jwt': { 'vc+sd-jwt': {}, 'dc+sd-jwt': {} },
  jwt_vc: { jwt_vp_json: {} },
  mso_mdoc: { mso_mdoc: { alg: ['ES256', 'EdDSA'] } },
};

const finalFormats: Record<RequestFormat, JsonObject> = {
  ldp_vc: { ldp_vc: {} },
  'sd-jwt': { 'dc+sd-jwt': {} },
  jwt_vc: { jwt_vc_json: {} },
  mso_mdoc: { mso_mdoc: { issuerauth_alg_values: [-7, -8, -35, -36], deviceauth_alg_values: [-7, -8] } },
};

interface MetadataOptions {
  key?: ResponseKey;
  /** Names the formats without their algorithms. */
  brief?: boolean;
}

export function clientMetadata(
  dialect: Dialect,
  name: string,
  formats: RequestFormat[],
  { key, brief }: MetadataOptions = {},
) {
  const listed = (table: typeof finalFormats) =>
    Object.fromEntries(
      formats
        .flatMap((format) => Object.entries(table[format]))
        .map(([id, algorithms]) => [id, brief ? {} : algorithms]),
    );
  const shared = { ...(name && { client_name: name }), ...(key && { jwks: { keys: [key.publicJwk] } }) };
  if (dialect === '1.0') {
    return {
      ...shared,
      vp_formats_supported: listed(finalFormats),
      ...(key && { encrypted_response_enc_values_supported: ciphers }),
    };
  }
  return {
    ...shared,
    vp_formats: listed(draftFormats),
    // Inji encrypts with no other cipher.
    ...(key && { authorization_encrypted_response_alg: keyAgreement, authorization_encrypted_response_enc: 'A256GCM' }),
  };
}
