// One authority certifies many parties for many purposes. These rules ask whether this signer may sign this credential.
import { isObject, isText } from '../../base/json.ts';
import type { Authentic } from '../authenticate.ts';
import { attributeOf, foldHost, isAllowed, type GeneralName } from '../../crypto/x509/names.ts';
import { badCertificate } from './path.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import type { Format } from '../findings.ts';
import type { Issuer } from '../keyring.ts';
import type { Content, Unverified } from '../unverified.ts';

const mdl = { docType: 'org.iso.18013.5.1.mDL', nameSpace: 'org.iso.18013.5.1', signerPurpose: '1.0.18013.5.1.2' };

const readerAuthentication = ['1.0.18013.5.1.6', '1.0.23220.4.1.6'];
const tlsClient = '1.3.6.1.5.5.7.3.2';

/** Purposes are ruled out, and not in: each scheme has an OID of its own for its signers. */
const neverSignsCredentials = [
  ...readerAuthentication,
  '1.0.18013.5.1.8', // VICAL signing
  '1.0.18013.5.1.9', // a reader's TLS client authentication
  '1.3.6.1.5.5.7.3.3', // code signing
  '1.3.6.1.5.5.7.3.8', // time stamping
  '1.3.6.1.5.5.7.3.9', // OCSP signing
];
/** Issuers of JWTs do sign with their web server's certificate. */
const neverSignsMdocs = [
  ...neverSignsCredentials,
  '1.3.6.1.5.5.7.3.1', // TLS server
  tlsClient,
  '1.3.6.1.5.5.7.3.4', // e-mail
  '1.0.18013.5.1.3', // JWS for server retrieval
];

function purposeProblem({ purposes }: Certificate, format: Format) {
  // A verifier's certificate stays one when it may also log in over TLS.
  const isReader = purposes?.some((purpose) => readerAuthentication.includes(purpose));
  const others = format === 'mso_mdoc' ? neverSignsMdocs : [...neverSignsCredentials, ...(isReader ? [tlsClient] : [])];
  const isForOthers = purposes?.length && purposes.every((purpose) => others.includes(purpose));
  return isForOthers ? badCertificate('it was issued for another purpose than signing credentials') : undefined;
}

/** ISO/IEC 18013-5 §9.3.1, §9.3.3 and annex B. `issuing_jurisdiction` is left out: real roots spell states two ways. */
function drivingLicenceProblem(signer: Certificate, root: Certificate, { document, signedAt }: Content) {
  if (!signer.purposes?.includes(mdl.signerPurpose))
    return badCertificate('it is not one for signing driving licences');
  const country = attributeOf(signer.subject, 'country');
  if (country !== attributeOf(root.subject, 'country')) return badCertificate('its authority is of another country');
  const [state, rootState] = [signer, root].map(({ subject }) => attributeOf(subject, 'state'));
  if (state && rootState && state !== rootState) return badCertificate('its authority is of another state');
  const elements = document[mdl.nameSpace];
  const claimed = isObject(elements) ? elements.issuing_country : undefined;
  if (claimed !== undefined && !(isText(claimed) && claimed.toLowerCase() === country)) {
    return badCertificate('the licence names another country');
  }
  const signedOutside = signedAt && (signedAt < signer.notBefore || signedAt > signer.notAfter);
  return signedOutside ? badCertificate('it was not valid when the licence was signed') : undefined;
}

/** The web address that an `https` or `did:web` name stands for. */
function addressOf(name: string): URL | undefined {
  const didWeb = /^did:web:(.*)/s.exec(name)?.[1]?.replaceAll(':', '/').replace(/%3A/i, ':');
  const url = URL.parse(didWeb === undefined ? name : `https://${didWeb}`);
  return url?.protocol === 'https:' ? url : undefined;
}

function covers(name: GeneralName, address: URL): boolean {
  const host = foldHost(address.hostname);
  if (name.form === 'ip') return name.bytes.join('.') === host;
  if (!('text' in name)) return false;
  if (name.form === 'email') return foldHost(name.text).endsWith(`@${host}`);
  if (name.form === 'dns') return [host, host.replace(/^[^.]+/, '*')].includes(foldHost(name.text));
  // Tenants of one host differ by path.
  const base = addressOf(name.text);
  return base?.origin === address.origin && `${address.pathname}/`.startsWith(base.pathname.replace(/\/?$/, '/'));
}

/** A mailbox counts only for want of a name that says more. */
function webNamesOf({ alternativeNames }: Certificate): GeneralName[] {
  const names = alternativeNames.filter(({ form }) => form === 'dns' || form === 'uri' || form === 'ip');
  return names.length > 0 ? names : alternativeNames.filter(({ form }) => form === 'email');
}

/** Whether the authority certified the signer as this issuer. `alsoKnownAs` are further addresses that would do. */
export function nameProblem(
  path: Certificate[],
  issuer: Issuer,
  claimed: string | undefined,
  alsoKnownAs: string[] = [],
) {
  const [signer, ...authorities] = path;
  // A signer that is itself the anchor was tied to its issuer by the operator.
  if (!signer || authorities.length === 0) return undefined;

  // A signer with no alternative name must not slip a name past its authority's constraints.
  const address = addressOf(claimed ?? '') ?? URL.parse(claimed ?? '');
  const forms: GeneralName[] = address?.hostname
    ? [
        { form: 'dns', text: address.hostname },
        { form: 'uri', text: address.href },
      ]
    : [];
  if (authorities.some(({ nameConstraints }) => nameConstraints && !isAllowed(nameConstraints, ...forms))) {
    return badCertificate('its authority may not certify the issuer that the credential names');
  }

  const isNamed = !issuer.nameless || (claimed !== undefined && issuer.names.includes(claimed));
  const addressesOf = (names: string[]) => names.flatMap((name) => addressOf(name) ?? []);
  const [own, certified] = [addressesOf(issuer.names), webNamesOf(signer)];
  if (!isNamed || own.length === 0 || certified.length === 0) return undefined;
  const matches = [...own, ...addressesOf(alsoKnownAs)].some((url) => certified.some((name) => covers(name, url)));
  return matches ? undefined : badCertificate('it was issued to someone else');
}

export function signerProblem({ format, issuer: claimed }: Unverified, { issuer, path, content }: Authentic) {
  const [signer, root] = [path[0], path.at(-1)];
  if (!signer || !root) return undefined;
  const isLicence = format === 'mso_mdoc' && content.types.includes(mdl.docType) && root !== signer;
  return (
    purposeProblem(signer, format) ??
    nameProblem(path, issuer, claimed) ??
    (isLicence ? drivingLicenceProblem(signer, root, content) : undefined)
  );
}
