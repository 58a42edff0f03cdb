// From a list's name, address or file to a source that could be trusted. Nothing is stored until it is accepted.
import { asBuffer, decodeTextFile, sha256 } from '../../base/bytes.ts';
import { excerpt, isProblem, Problem } from '../../base/problem.ts';
import { fromPem } from '../../crypto/x509/signed.ts';
import { createFetcher, isFetchable } from '../fetch.ts';
import { readKeyFile } from '../key-file.ts';
import { pinnedSigner, requireCurrent, signerAmong, topSigner, unannouncedSigner, wrongSigner } from './admission.ts';
import { withFreshCrls } from './crls.ts';
import { downloadList } from './download.ts';
import { compareEditions, type Edition } from './edition.ts';
import { readIssuerMenu, type IssuerMenu } from './formats/mimoto.ts';
import { isEditionOf, knownLists, type KnownList } from './known-lists.ts';
import { readListAside } from './read-aside.ts';
import type { ReadList } from './read.ts';
import type { ListSigner } from './signer.ts';
import { openSourceStore, type SourceChoices, type Trusting } from './source-store.ts';
import { entryChanges, sourceIdOf, type SourceRecord } from './source.ts';
import { describeEntries, describeSource, type EntrySummary, type SourceSummary } from './summary.ts';

export interface SourceRequest {
  /** An address, or a known list's id. */
  address?: string;
  file?: Uint8Array;
  /** A certificate file, or a certificate's SHA-256. */
  signer?: Uint8Array | string;
  /** Judges the list as of this time. No CRL is fetched then, since today's would not be of that time. */
  at?: Date;
}

export interface SourcePreview {
  source: SourceSummary;
  issuers: EntrySummary[];
  /** Nothing but the list itself says who signed it, so the operator has to compare the fingerprint. */
  unconfirmedSigner?: string;
  /** Where it replaces an edition that is held. */
  changes?: { added: string[]; removed: string[] };
}

export interface SourceProposal {
  preview: SourcePreview;
  accept: (choices?: SourceChoices & { signerConfirmed?: boolean }) => SourceSummary;
}

interface GivenSigner {
  fingerprints: string[];
  certificates: string[];
}

function certificatesIn(file: Uint8Array): string[] {
  try {
    return readKeyFile(file).anchors;
  } catch (error) {
    if (isProblem(error)) return [];
    throw error;
  }
}

function readSigner(signer: Uint8Array | string): GivenSigner {
  if (typeof signer === 'string') {
    const digits = signer.replace(/[\s:\p{Pd}]/gu, '').toLowerCase();
    if (/^[\da-f]{64}$/.test(digits)) return { fingerprints: [digits], certificates: [] };
    throw new Problem('bad-input', "A signer's fingerprint is its SHA-256: 64 digits and letters from A to F.");
  }
  const certificates = certificatesIn(signer);
  if (!certificates.length) throw new Problem('bad-input', "The signer's file holds no PEM or DER certificate.");
  const ders = certificates.flatMap((pem) => fromPem('CERTIFICATE', pem));
  return { certificates, fingerprints: ders.map((der) => sha256(der).toString('hex')) };
}

interface Pins {
  given: GivenSigner | undefined;
  held: SourceRecord | undefined;
  known: KnownList | undefined;
}

/** A script goes on passing the signer that it began with, which is no decision to believe a retired key again. */
const hasHandedOver = ({ pin, signedBy, edition }: SourceRecord, { fingerprint }: ListSigner) =>
  pin.fingerprint === fingerprint && signedBy !== fingerprint && edition.nextSigners.length > 0;

/** Only its address marks most test lists. A copy from elsewhere is known by its signer, and keeps mark and order. */
function isHeldAsTest(list: ReadList, sources: SourceRecord[]): boolean {
  const [test, real] = [true, false].map((mark) => sources.find(({ id }) => id === sourceIdOf(list.edition, mark)));
  const isSignedAs = (held?: SourceRecord) =>
    held !== undefined && (pinnedSigner(list, held) ?? signerAmong(list, [held.pin.fingerprint])) !== undefined;
  return isSignedAs(test) && !isSignedAs(real);
}

/** A signer that the operator gives outranks the one that is held, and that one the bundled one. */
function settleSigner(list: ReadList, { given, held, known }: Pins) {
  const newPin = (signer: ListSigner, confirmed = true) => {
    const { fingerprint, certificate } = signer;
    const isNeeded = list.edition.kind === 'vical' || given?.certificates.includes(certificate);
    return { signer, confirmed, pin: { fingerprint, ...(isNeeded && { certificate }) } };
  };
  const inherited = held && pinnedSigner(list, held);
  const heldPin = held && inherited && { signer: inherited, confirmed: true, pin: held.pin };
  if (given) {
    const signer = signerAmong(list, given.fingerprints);
    if (
      signer &&
      held &&
      !inherited &&
      hasHandedOver(held, signer) &&
      compareEditions(list.edition, held.edition) > 0
    ) {
      throw wrongSigner(list, 'a signer that the held edition names', 'That signer has handed the list over.');
    }
    if (signer) return newPin(signer);
    // The signer that was given may have handed over to this one, in an edition that is held.
    if (heldPin && given.fingerprints.includes(heldPin.pin.fingerprint)) return heldPin;
    throw wrongSigner(list, 'the signer that was given');
  }
  if (heldPin) return heldPin;
  if (held) throw unannouncedSigner(list);
  const bundled = known && signerAmong(list, known.signers);
  if (bundled) return newPin(bundled);
  if (known?.onlyTheseSigners) throw wrongSigner(list, 'its provider');
  return newPin(topSigner(list), false);
}

function nameFor({ provider, kind }: Edition): string {
  return provider || (kind === 'vical' ? 'VICAL' : 'Trusted list');
}

async function proposeSigned(station: Trusting, bytes: Uint8Array, url: string | undefined, request: SourceRequest) {
  const { trust, clock } = station;
  const now = request.at ?? clock();
  const given = request.signer === undefined ? undefined : readSigner(request.signer);
  const certificates = given?.certificates.length
    ? given.certificates
    : trust.sources().flatMap(({ pin }) => pin.certificate ?? []);
  const list = await readListAside({ bytes, certificates, now });
  const { edition } = list;

  const asked = knownLists.find((known) => known.url === url);
  const known = asked ?? knownLists.find((it) => isEditionOf(it, edition) && signerAmong(list, it.signers));
  const test = known ? (known.test ?? false) : isHeldAsTest(list, trust.sources());
  const id = sourceIdOf(edition, test);
  const held = trust.sources().find((source) => source.id === id);
  const atAddress = trust.sources().find((source) => url !== undefined && source.url === url);
  if ((asked && !isEditionOf(asked, edition)) || (atAddress && atAddress !== held)) {
    const expected = excerpt(atAddress?.name ?? asked?.name ?? '');
    throw new Problem('wrong-type', `The address serves a list of another type or provider than ${expected}.`);
  }
  const { signer, pin, confirmed } = settleSigner(list, { given, held, known });
  requireCurrent(edition, signer, held, now);

  const taken: SourceRecord = {
    ...{ id, test, pin, edition, signed: asBuffer(bytes).toString('base64'), fetchedAt: clock().toISOString() },
    signedBy: signer.fingerprint,
    name: held?.name ?? known?.name ?? nameFor(edition),
    url: url ?? held?.url,
    crls: held?.crls ?? [],
    switchedOff: held?.switchedOff ?? [],
    acceptUnknownRevocation: held?.acceptUnknownRevocation ?? false,
  };
  const source = request.at ? taken : await withFreshCrls(taken, now);
  const proposal: SourceProposal = {
    preview: {
      source: describeSource(source, trust.records(), now),
      issuers: describeEntries(source),
      unconfirmedSigner: confirmed ? undefined : signer.name,
      changes: held && entryChanges(held, source),
    },
    accept({ signerConfirmed, ...choices } = {}) {
      if (confirmed || signerConfirmed) return openSourceStore(station).put(held, source, choices);
      throw wrongSigner(list, 'a signer that Lintel knows', 'Compare that with the one that its provider publishes.');
    },
  };
  return proposal;
}

/** A signed list to accept, or a wallet's menu of issuers to choose from. */
export async function proposeSource(
  station: Trusting,
  request: SourceRequest,
): Promise<SourceProposal | { menu: IssuerMenu }> {
  const typed = request.address?.trim() || undefined;
  const url = knownLists.find(({ id }) => id === typed)?.url ?? typed;
  const bytes = request.file ?? (url === undefined ? undefined : await downloadList(url, createFetcher()));
  if (!bytes) throw new Problem('bad-input', "Give the list's address or its file.");
  const text = decodeTextFile(bytes)?.trim();
  if (!text?.startsWith('{')) return proposeSigned(station, bytes, url, request);
  const menu = readIssuerMenu(text);
  const isVouchedFor = request.file ? true : isFetchable(url ?? '');
  if (request.signer !== undefined || knownLists.some((known) => known.url === url) || !isVouchedFor) {
    throw new Problem(
      'wrong-signer',
      "A wallet's list of issuers is not signed. Give it alone, by HTTPS or as a file.",
    );
  }
  return { menu: { ...menu, url } };
}
