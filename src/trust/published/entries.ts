import { isProblem } from '../../base/problem.ts';
import { subjectHashOf } from '../../credentials/listed-anchors.ts';
import { parseCertificate, type Certificate } from '../../crypto/x509/certificate.ts';
import { shownText, type Edition, type ListEntry } from './edition.ts';
import { hashOf } from './signer.ts';

/** A certificate that a list vouches for. */
export interface Listing {
  certificate: Uint8Array | undefined;
  types: string[];
  /** What the list calls its owner. */
  name?: string;
}

function attribute({ x509 }: Certificate, name: string): string | undefined {
  const subject = (x509.subject as string | undefined) ?? '';
  return new RegExp(`^${name}=(.+)$`, 'm').exec(subject)?.[1]?.replace(/\\(.)/g, '$1');
}

/** By organisation and place, since common names say little: Maryland's is "Fast Enterprises Root". */
function nameOf(certificate: Certificate, listed: string | undefined): string {
  const [state, country] = [attribute(certificate, 'ST'), attribute(certificate, 'C')];
  const place = state && country && !state.startsWith(`${country}-`) ? `${country}-${state}` : (state ?? country);
  const owner = shownText(listed ?? '') || shownText(attribute(certificate, 'O') ?? certificate.name) || 'Unnamed';
  return place ? `${owner} (${shownText(place)})` : owner;
}

function entryOf({ certificate: der, types, name }: Listing): ListEntry | undefined {
  if (!der || types.length === 0) return undefined;
  try {
    const certificate = parseCertificate(der);
    if (Number.isNaN(certificate.notAfter.getTime())) return undefined;
    return {
      fingerprint: hashOf(certificate),
      name: nameOf(certificate, name),
      certificate: certificate.x509.toString(),
      types,
      subjectHash: subjectHashOf(certificate.subject),
      keyThumbprint: certificate.key.thumbprint,
      expires: certificate.notAfter.toISOString(),
      // A signer's certificate names the CRL of an authority that is not trusted here.
      crlUrls: certificate.authorityDepth === undefined ? [] : certificate.crlUrls,
    };
  } catch (error) {
    if (isProblem(error)) return undefined;
    throw error;
  }
}

/** One entry for each certificate, whatever its name. A listing that cannot be used is counted, and spoils no other. */
export function entriesOf(listings: Listing[]): Pick<Edition, 'entries' | 'skipped'> {
  const usable = listings.flatMap((listing) => entryOf(listing) ?? []);
  const entries = new Map<string, ListEntry>();
  for (const entry of usable) {
    const first = entries.get(entry.fingerprint) ?? entry;
    entries.set(entry.fingerprint, { ...first, types: [...new Set([...first.types, ...entry.types])] });
  }
  return { entries: [...entries.values()], skipped: listings.length - usable.length };
}
