// What ISO/IEC 18013-5 asks of a document signer's certificate, under its issuing authority's root (IACA).
import { isObject, isText } from '../../../base/json.ts';
import type { Certificate } from '../../../crypto/x509/certificate.ts';
import { attributeOf } from '../../../crypto/x509/names.ts';
import { badCertificate } from '../../certificates/path.ts';
import type { Content } from '../../unverified.ts';
import type { SignerProfile } from '../format.ts';

const mdl = { docType: 'org.iso.18013.5.1.mDL', nameSpace: 'org.iso.18013.5.1', signerPurpose: '1.0.18013.5.1.2' };

/** ISO/IEC 18013-5 §9.3.1, §9.3.3 and annex B. `issuing_jurisdiction` is left out: real IACAs spell states two ways. */
function drivingLicenceProblem(signer: Certificate, iaca: Certificate, { types, document, signedAt }: Content) {
  if (!types.includes(mdl.docType)) return undefined;
  if (!signer.purposes?.includes(mdl.signerPurpose))
    return badCertificate('it is not one for signing driving licences');
  const country = attributeOf(signer.subject, 'country');
  if (country !== attributeOf(iaca.subject, 'country')) return badCertificate('its authority is of another country');
  const [state, iacaState] = [signer, iaca].map(({ subject }) => attributeOf(subject, 'state'));
  if (state && iacaState && state !== iacaState) return badCertificate('its authority is of another state');
  const elements = document[mdl.nameSpace];
  const claimed = isObject(elements) ? elements.issuing_country : undefined;
  if (claimed !== undefined && !(isText(claimed) && claimed.toLowerCase() === country)) {
    return badCertificate('the licence names another country');
  }
  const signedOutside = signedAt && (signedAt < signer.notBefore || signedAt > signer.notAfter);
  return signedOutside ? badCertificate('it was not valid when the licence was signed') : undefined;
}

export const documentSigner: SignerProfile = {
  // Other formats allow these, because issuers of JWTs do sign with their web server's certificate.
  excludedPurposes: [
    '1.3.6.1.5.5.7.3.1', // TLS server
    '1.3.6.1.5.5.7.3.2', // TLS client
    '1.3.6.1.5.5.7.3.4', // e-mail
    '1.0.18013.5.1.3', // JWS for server retrieval
  ],
  problem: drivingLicenceProblem,
};
