import { randomUUID } from 'node:crypto';

/** Inji's names for the formats. A verifier must take them as hints only. */
function formatOf(credential: string | object): string {
  if (typeof credential !== 'string') return 'ldp_vc';
  if (credential.includes('~')) return 'vc+sd-jwt';
  return credential.includes('.') ? 'jwt_vc_json' : 'mso_mdoc';
}

function parsedIfJson(text: string): string | object {
  if (!text.startsWith('{')) return text;
  try {
    return JSON.parse(text) as object;
  } catch {
    // Sent as it is: judging it is the verifier's job.
    return text;
  }
}

/** A saved envelope has `verifiableCredential` and, unlike a presentation, no `@context`. */
const isEnvelope = (value: string | object) =>
  typeof value === 'object' && 'verifiableCredential' in value && !('@context' in value);

/** Wraps a credential the way the Inji app does: in its own state for that card. */
export function injiEnvelope(given: string | object): string {
  const credential = typeof given === 'string' ? parsedIfJson(given.trim()) : given;
  if (isEnvelope(credential)) return JSON.stringify(credential);
  const format = formatOf(credential);
  const id = randomUUID();
  return JSON.stringify({
    vcMetadata: { id, requestId: id, format, protocol: 'OpenId4VCI', issuer: '', isPinned: false, isVerified: true },
    format,
    verifiableCredential: { credential, credentialConfigurationId: '', issuerLogo: '' },
    credential: null,
    generatedOn: new Date().toISOString(),
    publicKey: '',
    privateKey: '',
    walletBindingResponse: null,
  });
}
