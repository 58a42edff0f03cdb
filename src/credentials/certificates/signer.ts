// One authority certifies many parties for many purposes. These rules ask whether this signer may sign this credential.
import type { Authentic } from '../authenticate.ts';
import { foldHost, isAllowed, type GeneralName } from '../../crypto/x509/names.ts';
import { badCertificate } from './path.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import { formats } from '../formats/registry.ts';
import type { Issuer } from '../keyring.ts';
import type { Unverified } from '../unverified.ts';

export const readerAuthentication = ['1.0.18013.5.1.6', '1.0.23220.4.1.6'];
const tlsClient = '1.3.6.1.5.5.7.3.2';

/** Extended key usages (RFC 5280 §4.2.1.12) to refuse. No list could allow them: each scheme has its own OID. */
const neverSignsCredentials = [
  ...readerAuthentication,
  '1.0.18013.5.1.8', // VICAL signing
  '1.0.18013.5.1.9', // a reader's TLS client authentication
  '1.3.6.1.5.5.7.3.3', // code signing
  '1.3.6.1.5.5.7.3.8', // time stamping
  '1.3.6.1.5.5.7.3.9', // OCSP signing
];

function purposeProblem({ purposes }: Certificate, excluded: string[] = []) {
  // A verifier's certificate stays one when it may also log in over TLS.
  const isReader = purposes?.some((purpose) => readerAuthentication.includes(purpose));
  const others = [...neverSignsCredentials, ...excluded, ...(isReader ? [tlsClient] : [])];
  const isForOthers = purposes?.length && purposes.every((purpose) => others.includes(purpose));
  return isForOthers ? badCertificate('it was issued for another purpose than signing credentials') : undefined;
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
  // A signer that is itself the trust anchor was tied to its issuer by the operator.
  if (!signer || authorities.length === 0) return undefined;

  // A signer with no alternative name must not slip a name past its authority's constraints.
  const address = claimed === undefined ? undefined : (addressOf(claimed) ?? URL.parse(claimed));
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
  if (!isNamed) return undefined;
  const addressesOf = (names: string[]) => names.flatMap((name) => addressOf(name) ?? []);
  const [own, certified] = [addressesOf(issuer.names), webNamesOf(signer)];
  if (own.length === 0 || certified.length === 0) return undefined;
  const matches = [...own, ...addressesOf(alsoKnownAs)].some((url) => certified.some((name) => covers(name, url)));
  return matches ? undefined : badCertificate('it was issued to someone else');
}

export function signerProblem({ format, issuer: claimed }: Unverified, { issuer, path, content }: Authentic) {
  const [signer, root] = [path[0], path.at(-1)];
  if (!signer || !root) return undefined;
  const profile = formats[format].signer;
  return (
    purposeProblem(signer, profile?.excludedPurposes) ??
    nameProblem(path, issuer, claimed) ??
    (root === signer ? undefined : profile?.problem(signer, root, content))
  );
}
