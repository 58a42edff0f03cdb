import type { CredentialFindings } from '../credentials/findings.ts';
import { expectMap } from '../base/cbor.ts';
import { keyFromCose } from '../crypto/cose.ts';
import { keyFromDid } from '../crypto/did.ts';
import { asList, asText, isObject } from '../base/json.ts';
import { parseJwt } from '../crypto/jws.ts';
import { keyFromJwk, type PublicKey } from '../crypto/public-key.ts';
import { readIssuerSigned } from '../credentials/presentations/mdoc.ts';

function keyOfToken(token: string): PublicKey | undefined {
  const { cnf, sub } = parseJwt(token.split('~', 1)[0] ?? '').payload;
  if (isObject(cnf) && cnf.jwk) return keyFromJwk(cnf.jwk);
  return keyFromDid(asText(isObject(cnf) ? cnf.kid : sub) ?? '');
}

/** The key that a verified credential is bound to, if it names one that can be read with no network. */
export function holderKeyOf({ format, source }: Pick<CredentialFindings, 'format' | 'source'>): PublicKey | undefined {
  if (typeof source !== 'string') return keyFromDid(asText(asList(source.credentialSubject).find(isObject)?.id) ?? '');
  if (format === 'claim169') return undefined;
  if (format !== 'mso_mdoc') return keyOfToken(source);
  const keyInfo = expectMap(readIssuerSigned(source).securityObject.get('deviceKeyInfo'), 'The device key');
  return keyFromCose(keyInfo.get('deviceKey'));
}
