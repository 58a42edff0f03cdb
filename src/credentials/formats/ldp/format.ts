// W3C verifiable credentials and presentations in JSON-LD, secured by a Data Integrity (Linked Data) proof.
import { hasType } from '../../w3c/data-model.ts';
import type { CredentialFormat } from '../format.ts';
import { readLinkedCredential } from './credential.ts';
import { checkLinkedPresenter } from './presentation.ts';

export const ldp: CredentialFormat = {
  fromJson(object, credentialsIn) {
    if (object.credentialSubject !== undefined) return [{ credentials: [readLinkedCredential(object)] }];
    // Old Inji versions leave the type out.
    const isPresentation = hasType(object, 'VerifiablePresentation') || (object.verifiableCredential && object.proof);
    if (!isPresentation) return undefined;
    return [{ credentials: credentialsIn(object), checkPresenter: (check) => checkLinkedPresenter(object, check) }];
  },
  claims: { unorderedArrays: true },
};
