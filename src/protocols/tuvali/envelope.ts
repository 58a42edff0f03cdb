import { TuvaliError } from './errors.ts';

function member(value: unknown, name: string): unknown {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, name)
    ? Reflect.get(value, name)
    : undefined;
}

/**
 * Takes the credential, as text, out of what an Inji wallet sends: the app's whole state for one card.
 * The rest is unsigned and can hold a national ID number or a private key, so none of it leaves this
 * function, not even the format hint, and not in an error (those of `JSON.parse` quote their input).
 */
export function credentialFromEnvelope(payload: string): string {
  let envelope: unknown;
  try {
    envelope = JSON.parse(payload);
  } catch {
    throw new TuvaliError('TVV_ENV_001', 'What the wallet sent is not JSON.');
  }
  // A card downloaded with a one-time password has no wrapper. The top-level `credential` is never the credential.
  const wrapper = member(envelope, 'verifiableCredential');
  const credential = member(wrapper, 'credential') ?? wrapper;
  if (typeof credential === 'string' && credential !== '') return credential;
  if (typeof credential !== 'object' || credential === null || Array.isArray(credential)) {
    throw new TuvaliError('TVV_ENV_001', 'What the wallet sent holds no credential.');
  }
  try {
    return JSON.stringify(credential);
  } catch {
    throw new TuvaliError('TVV_ENV_001', 'The credential is nested past the limit of 64 levels.');
  }
}
