// ISO/IEC 18013-5 mdocs, such as the mobile driving licence (mDL). The issuer signs a mobile security object (MSO),
// which has a digest of each element, so that the holder can disclose them selectively.
import type { CredentialFormat } from '../format.ts';
import { documentSigner } from './document-signer.ts';
import { isMdoc, readMdoc } from './document.ts';

export const mdoc: CredentialFormat = {
  fromCbor: (value) => (isMdoc(value) ? readMdoc(value) : undefined),
  signer: documentSigner,
  claims: { namespaced: true },
};
