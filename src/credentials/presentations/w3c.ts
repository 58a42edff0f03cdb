import { randomUUID } from 'node:crypto';
import { toDidJwk } from '../../crypto/did.ts';
import { asList, type JsonObject } from '../../base/json.ts';
import { didJwkMethod } from '../../crypto/signing-key.ts';
import { contextUrls, prepareProof } from '../formats/ldp/sign.ts';
import { epochSeconds, wholeSeconds } from '../../base/epoch.ts';
import { unsignedJwt, type Challenge, type Disclosure, type UnsignedPresentation } from './presentation.ts';

const presentationOf = ({ credential, key }: Disclosure, contexts: string[]) => ({
  '@context': contexts,
  id: `urn:uuid:${randomUUID()}`,
  type: ['VerifiablePresentation'],
  holder: toDidJwk(key.publicKey),
  verifiableCredential: [credential],
});

/** JsonWebSignature2020, as Inji Wallet signs, but with the credential's own key. */
export async function prepareLinkedData(
  disclosure: Disclosure & { credential: JsonObject },
  { nonce, audience, now }: Challenge,
): Promise<UnsignedPresentation> {
  const { credential, key, contexts } = disclosure;
  // The two data models protect the same terms, so a presentation cannot hold a credential of the other one.
  const isVersion2 = asList(credential['@context'])[0] === contextUrls.credentials2;
  const model = isVersion2 ? contextUrls.credentials2 : contextUrls.credentials1;
  const presentation = presentationOf(disclosure, [model, contextUrls.JsonWebSignature2020]);
  const proof = await prepareProof(
    presentation,
    {
      type: 'JsonWebSignature2020',
      created: wholeSeconds(now),
      challenge: nonce,
      domain: audience,
      proofPurpose: 'authentication',
      verificationMethod: didJwkMethod(key.publicKey),
    },
    key.algorithm,
    contexts,
  );
  return {
    text: JSON.stringify(presentation),
    signingInput: proof.message,
    key,
    complete: (signature) => proof.attach(signature),
  };
}

export function prepareJwtVp(disclosure: Disclosure, { nonce, audience, now }: Challenge): UnsignedPresentation {
  const vp = presentationOf(disclosure, [contextUrls.credentials1]);
  const payload = { iss: vp.holder, jti: vp.id, aud: audience, nonce, iat: epochSeconds(now), vp };
  return unsignedJwt('', { typ: 'JWT', kid: didJwkMethod(disclosure.key.publicKey) }, payload, disclosure.key);
}
