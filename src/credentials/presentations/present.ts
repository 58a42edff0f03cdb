import type { JsonObject } from '../../base/json.ts';
import { malformed } from '../../base/problem.ts';
import type { SigningKey } from '../../crypto/signing-key.ts';
import { prepareMdoc } from './mdoc.ts';
import type { Challenge, Disclosure, UnsignedPresentation } from './presentation.ts';
import { prepareSdJwt } from './sd-jwt.ts';
import { prepareJwtVp, prepareLinkedData } from './w3c.ts';

const compactFormats = { jwt_vc: prepareJwtVp, 'sd-jwt': prepareSdJwt, mso_mdoc: prepareMdoc };

export async function preparePresentation(disclosure: Disclosure, challenge: Challenge): Promise<UnsignedPresentation> {
  const { format, credential } = disclosure;
  if (typeof credential === 'string') {
    if (format !== 'ldp_vc') return compactFormats[format]({ ...disclosure, credential }, challenge);
  } else if (format === 'ldp_vc') {
    return prepareLinkedData({ ...disclosure, credential }, challenge);
  }
  throw malformed(`The credential is not in the format ${format}.`);
}

/** Both steps at once, for a caller that holds the key. */
export async function signPresentation(
  disclosure: Disclosure & { key: SigningKey },
  challenge: Challenge,
): Promise<JsonObject | string> {
  const unsigned = await preparePresentation(disclosure, challenge);
  return unsigned.complete(disclosure.key.sign(unsigned.signingInput ?? new Uint8Array()));
}
