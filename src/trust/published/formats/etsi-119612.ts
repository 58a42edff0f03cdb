// ETSI TS 119 612: a trusted list in XML.
import { sha256 } from '../../../base/bytes.ts';
import { malformed, Problem } from '../../../base/problem.ts';
import type { Certificate } from '../../../crypto/x509/certificate.ts';
import { sequenceOf, shownText, timeOf } from '../edition.ts';
import type { SignedList } from '../signer.ts';
import { identifier, inEnglish, issuingEntries, schemeOf, type Service } from './etsi-services.ts';
import { verifyEnveloped } from './xml-signature.ts';
import { parseXml, pathsIn } from './xml.ts';

const { all, text, texts } = pathsIn('http://uri.etsi.org/02231/v2#');

const nameAt = (parent: Element, path: string) =>
  inEnglish(
    all(parent, `${path}/Name`).map((name) => ({
      language: name.getAttribute('xml:lang') ?? undefined,
      text: name.textContent,
    })),
  );

/** Only `ServiceInformation`: `ServiceHistory` has the same members, with a status that has ended. */
const servicesOf = (root: Element) =>
  all(root, 'TrustServiceProviderList/TrustServiceProvider').flatMap((provider) =>
    all(provider, 'TSPServices/TSPService/ServiceInformation').map((service): Service => ({
      owner: nameAt(provider, 'TSPInformation/TSPName'),
      type: text(service, 'ServiceTypeIdentifier') ?? '',
      status: text(service, 'ServiceStatus') ?? '',
      startsAt: text(service, 'StatusStartingTime'),
      certificates: texts(service, 'ServiceDigitalIdentity/DigitalId/X509Certificate'),
    })),
  );

/** A list that points to itself thereby names who may sign its next edition. */
function nextSignersOf(scheme: Element, type: string): string[] {
  const territory = text(scheme, 'SchemeTerritory');
  const about = (pointer: Element, name: string) => text(pointer, `AdditionalInformation/OtherInformation/${name}`);
  return all(scheme, 'PointersToOtherTSL/OtherTSLPointer')
    .filter((pointer) => identifier(about(pointer, 'TSLType') ?? '') === identifier(type))
    .filter((pointer) => (about(pointer, 'SchemeTerritory') ?? territory) === territory)
    .flatMap((pointer) => texts(pointer, 'ServiceDigitalIdentities/ServiceDigitalIdentity/DigitalId/X509Certificate'))
    .map((certificate) => sha256(Buffer.from(certificate, 'base64')).toString('hex'));
}

export function readTrustedList(xml: string, pinned: Certificate[], now: Date): SignedList {
  const { signedXml, signer } = verifyEnveloped(xml, pinned);
  const root = parseXml(signedXml);
  const [scheme] = root.localName === 'TrustServiceStatusList' ? all(root, 'SchemeInformation') : [];
  const type = scheme && text(scheme, 'TSLType');
  if (!scheme || !type) throw malformed('The XML document is no ETSI trusted list.');
  if (!['5', '6'].includes(text(scheme, 'TSLVersionIdentifier') ?? '')) {
    throw new Problem('unsupported', 'Only versions 5 and 6 of the trusted list format are supported.');
  }
  // §5.3.15: a list with no next update is closed, and vouches for nobody any more.
  const nextUpdate = text(scheme, 'NextUpdate/dateTime');
  return {
    path: [signer],
    edition: {
      kind: 'etsi-119612',
      scheme: schemeOf(type, text(scheme, 'SchemeTerritory')),
      provider: shownText(nameAt(scheme, 'SchemeOperatorName') ?? ''),
      sequence: sequenceOf(text(scheme, 'TSLSequenceNumber')),
      issuedAt: timeOf(text(scheme, 'ListIssueDateTime'), 'date'),
      nextUpdate: nextUpdate ? timeOf(nextUpdate, 'next update') : undefined,
      closed: !nextUpdate,
      digest: sha256(signedXml).toString('hex'),
      ...issuingEntries(type, nextUpdate ? servicesOf(root) : [], now),
      nextSigners: nextSignersOf(scheme, type),
    },
  };
}
