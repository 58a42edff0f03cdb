// The inputs of the verification benchmark. No two are the same credential, and each has a holder key of its own.
import { randomUUID } from 'node:crypto';
import { cbor, map, mdocToken, presentMdoc, signClaim169, signMdoc, transcriptFor } from '../support/issuers/cbor.ts';
import { asAuthority, certified } from '../support/issuers/certificates.ts';
import { newKey, person } from '../support/issuers/keys.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { bindSdJwt, signSdJwt } from '../support/issuers/tokens.ts';

export const root = await certified('Root', { extensions: asAuthority() });
export const keys = { ed25519: newKey(), p256: newKey('ES256'), signer: await certified('Signer', { parent: root }) };
export const request = { nonce: randomUUID(), audience: 'https://door.example' };
export const transcript = cbor(transcriptFor(request.nonce));

const claims = () => ({ ...person, number: randomUUID(), seat: 'A1', city: 'Ur', banned: false });

/** Each gives the text that arrives at the door, and the keys whose signatures a verifier has to check. */
export const makers = {
  async ldp_vc() {
    const document = ticket({ id: `urn:uuid:${randomUUID()}`, credentialSubject: { id: newKey().did, ...claims() } });
    return { text: JSON.stringify(await signLinked(document, keys.ed25519)), signers: [keys.ed25519] };
  },
  'sd-jwt'() {
    const holder = newKey('ES256');
    return {
      text: bindSdJwt(signSdJwt(keys.p256, { hidden: claims(), holder }), holder, request),
      signers: [keys.p256, holder],
    };
  },
  mso_mdoc() {
    const device = newKey('ES256');
    const response = presentMdoc(signMdoc(keys.signer, device, { elements: claims() }), device, request.nonce);
    return { text: mdocToken(response), signers: [keys.signer, device] };
  },
  claim169() {
    const attributes = map(
      [1, randomUUID()],
      [4, person.fullName],
      [8, '19900515'],
      [9, 2],
      [10, '1 Harbour Road\nUr'],
    );
    return { text: signClaim169(keys.ed25519, { attributes }), signers: [keys.ed25519] };
  },
};
