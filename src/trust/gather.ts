// From what an operator has in hand to an issuer that could be trusted. Nothing is stored here.
import type { describeSample } from '../credentials/sample.ts';
import { anyIssuer, trustedIssuer } from '../credentials/trust-material.ts';
import { parseCertificate, type Certificate } from '../crypto/x509/certificate.ts';
import { keyFromDid, toDidJwk, withoutFragment } from '../crypto/did.ts';
import { excerpt, isProblem, Problem } from '../base/problem.ts';
import { keyFromJwk } from '../crypto/public-key.ts';
import { authoritiesUnder, crlSignersOf, crlUrlsOf, crlUrlsUnder, statusUrlsOf } from './crl-addresses.ts';
import { discoverKeys, discoverOffer, type Discovery } from './discovery.ts';
import { isFetchable, isWebAddress, type Fetcher } from './fetch.ts';
import { certificateItem } from './items.ts';
import type { KeyMaterial } from './key-file.ts';
import { recordOf, withKeys, type IssuerRecord } from './record.ts';
import { renewContexts, renewCrls, renewKeys, renewStatusLists, type Renewal } from './refresh.ts';
import { isKeySource } from './fetch-material.ts';

export type Sample = Awaited<ReturnType<typeof describeSample>>[number];

interface Leads {
  /** A DID, or the https address of an issuer, a JWKS or a key. */
  address?: string;
  /** The id to trust it under, where nothing else tells. */
  issuer?: string;
  aliases: string[];
  /** From key and certificate files. */
  material: KeyMaterial;
  /** Unverified: it only says where to look. */
  sample?: Sample;
  contextUrls: string[];
  statusUrls: string[];
}

/** What is already trusted under an id. */
type Held = (id: string) => IssuerRecord | undefined;

const mostSampleUrls = 20;

const canSign = ({ keys, anchors }: KeyMaterial) => keys.length + anchors.length > 0;
const unique = <T>(...lists: T[][]) => [...new Set(lists.flat())];

function withMaterial(issuer: IssuerRecord, { keys, anchors, decryptionKeys }: KeyMaterial): IssuerRecord {
  return {
    ...withKeys(issuer, keys),
    anchors: unique(issuer.anchors, anchors),
    decryptionKeys: unique(issuer.decryptionKeys, decryptionKeys),
  };
}

async function locate(address: string, fetcher: Fetcher): Promise<Discovery> {
  if (isFetchable(address)) return discoverKeys(address, fetcher);
  const id = withoutFragment(address);
  if (/^did:(web|key|jwk):/.test(id)) return { id, keySource: isKeySource(id) ? id : undefined };
  const hint = address.startsWith('did:') ? 'Give its DID document as a file.' : 'Give a DID or an https address.';
  throw new Problem('bad-input', `Keys cannot be fetched for "${excerpt(address)}". ${hint}`);
}

/** The root of the sample's chain, or else the key that its `did:key` or `did:jwk` spells out. */
function carriedBy({ certificates, keyIds }: Sample): KeyMaterial {
  const keys = keyIds.flatMap((id) => {
    const key = keyFromDid(id);
    return key ? [{ id, jwk: key.jwk }] : [];
  });
  return { anchors: certificates.slice(-1), keys: certificates.length ? [] : keys, decryptionKeys: [] };
}

const certificateId = (pem: string) => `x509:${certificateItem(pem).fingerprint.replaceAll(' ', '').toLowerCase()}`;

function nameFor(id: string, anchor: string | undefined): string {
  if (id === anyIssuer) return 'Any issuer';
  if (anchor && id.startsWith('x509:')) return excerpt(parseCertificate(anchor).name, 79) || 'Certificate';
  if (id.startsWith('did:web:')) return excerpt(id.slice(8).replaceAll(':', '/').replace(/%3A/i, ':'), 79);
  return URL.parse(id)?.host || excerpt(id, 24);
}

async function findIssuer({ address, issuer, material, sample }: Leads, held: Held, fetcher: Fetcher, notes: string[]) {
  let found = address === undefined ? undefined : await locate(address, fetcher);
  const named = issuer ?? sample?.issuer;
  const before = named === undefined ? undefined : held(named);
  const pinnedByFile = before !== undefined && canSign(before) && !before.keySources.length;
  // With a key in hand there is no call to trust whatever else the issuer's host publishes.
  if (!found && named && sample && !canSign(material) && !pinnedByFile) {
    found = await locate(named, fetcher).catch((error: unknown) => {
      if (!isProblem(error)) throw error;
      notes.push(error.message);
      return undefined;
    });
  }
  const isKeySet = address !== undefined && found?.keySource === address;
  const anchor = material.anchors.at(-1) ?? sample?.certificates.at(-1);
  const ids = [
    issuer,
    address && !isKeySet ? found?.id : undefined,
    sample?.issuer,
    found?.id,
    anchor && certificateId(anchor),
  ];
  // A sample that names no issuer is known by its key alone.
  const key = sample && material.keys[0];
  const id = ids.find(Boolean) ?? (key && toDidJwk(keyFromJwk(key.jwk)));
  if (id) return { ...found, id, name: nameFor(id, anchor) };
  throw new Problem(
    'issuer-needed',
    `A key is trusted for one issuer, and nothing here says which. Give the issuer id that its credentials name, or a sample credential. The id "${anyIssuer}" trusts the key for every issuer.`,
  );
}

/** Only for want of any other key, since anyone can make a sample under any name. */
function withCarriedKeys(issuer: IssuerRecord, sample: Sample, notes: string[]): IssuerRecord {
  if (canSign(issuer) || issuer.keySources.length || issuer.id.startsWith('did:')) return issuer;
  const carried = withMaterial(issuer, carriedBy(sample));
  if (canSign(carried)) {
    notes.push(
      'The key or certificate came out of the sample, and anyone can make a sample. Check its fingerprint with the issuer.',
    );
  }
  return carried;
}

/** Else one issuer's contexts would be pinned for another. */
function requireOwnSample({ id, aliases }: IssuerRecord, { issuer: named }: Sample): void {
  if (!named || [id, ...aliases].includes(named) || id === anyIssuer || id.startsWith('x509:')) return;
  const remedy = 'If both are one issuer, give that as another id of it.';
  throw new Problem(
    'issuer-needed',
    `The sample names the issuer ${excerpt(named, 200)}, not ${excerpt(id, 200)}. ${remedy}`,
  );
}

const hinted = <Hint>(hints: Hint[] = []) => hints.slice(0, mostSampleUrls);

function withIntermediates(issuer: IssuerRecord, chain: Certificate[]): IssuerRecord {
  const found = authoritiesUnder(issuer.anchors.map(parseCertificate), chain).map(({ x509 }) => x509.toString());
  return found.length > 0 ? { ...issuer, intermediates: unique(issuer.intermediates ?? [], found) } : issuer;
}

/** Where the sample says that its revocation is published, beyond its status lists' addresses. */
function withRevocationLeads(start: IssuerRecord, { certificates, listAnchors }: Sample): IssuerRecord {
  const chain = certificates.map(parseCertificate);
  const issuer = withIntermediates(start, chain);
  const crlUrls = hinted(crlUrlsUnder(crlSignersOf(issuer), chain));
  const others = (issuer.listAnchors ?? []).filter(({ url }) => !listAnchors.some((named) => named.url === url));
  return {
    ...issuer,
    ...(crlUrls.length > 0 && { crlUrls: unique(issuer.crlUrls ?? [], crlUrls) }),
    ...(listAnchors.length > 0 && { listAnchors: [...others, ...hinted(listAnchors)] }),
  };
}

async function gatherLists(start: IssuerRecord, { sample, statusUrls: given, material }: Leads, renewal: Renewal) {
  let issuer = sample ? withRevocationLeads(start, sample) : start;
  // Giving a certificate again takes back earlier removals of CRLs.
  if (issuer.removedCrlUrls && material.anchors.length > 0) issuer = { ...issuer, removedCrlUrls: [] };
  const crlUrls = crlUrlsOf(issuer);
  const isWanted = (url: string) => isWebAddress(url) || given.includes(url);
  issuer = await renewCrls(
    { ...issuer, statusUrls: unique(issuer.statusUrls, given) },
    crlUrls.filter(isWanted),
    renewal,
  );
  const statusUrls = unique(given, hinted(sample?.statusUrls)).filter((url) => !crlUrls.includes(url));
  return renewStatusLists(issuer, statusUrls, renewal);
}

/** The result adds to what is held. */
export async function gather(leads: Leads, held: Held, fetcher: Fetcher, now: Date) {
  const { address, sample } = leads;
  const renewal: Renewal = { fetcher, now, pins: 'anything' };
  const notes: string[] = [];
  const { id, name, keySource, did } = await findIssuer(leads, held, fetcher, notes);
  const offer = address && isFetchable(id) && keySource !== address ? await discoverOffer(id, fetcher) : undefined;
  const before = held(id);
  let issuer = before ?? recordOf(trustedIssuer({ id, name: excerpt(offer?.name?.trim() || name, 79) }));

  const selfDescribed = keyFromDid(address ?? id);
  issuer = withKeys(issuer, selfDescribed ? [{ jwk: selfDescribed.jwk }] : []);
  issuer = withMaterial({ ...issuer, aliases: unique(issuer.aliases, leads.aliases) }, leads.material);
  if (sample) requireOwnSample(issuer, sample);
  if (keySource) {
    // Asking for the issuer by its address takes back earlier removals of its keys.
    const failures = issuer.failures.filter(({ url }) => url !== keySource);
    issuer = await renewKeys(
      { ...issuer, failures, removedKeys: address ? [] : issuer.removedKeys },
      keySource,
      renewal,
    );
  }
  if (sample) issuer = withCarriedKeys(issuer, sample, notes);
  const alsoSignsAs = did?.startsWith('did:') && !held(did) ? did : undefined;
  if (alsoSignsAs) notes.push(`This service also signs as ${excerpt(alsoSignsAs, 200)}. Add that too.`);
  if (!canSign(issuer)) {
    const remedy = 'Give its key or certificate as a file, or the address of its JWKS.';
    throw new Problem('no-key', [`No signing key was found for ${excerpt(id)}.`, ...notes, remedy].join(' '));
  }

  issuer = await renewContexts(
    issuer,
    unique(leads.contextUrls, hinted(sample?.contextUrls), hinted(offer?.contextUrls)),
    renewal,
  );
  issuer = await gatherLists(issuer, leads, renewal);
  if (id === anyIssuer) notes.push('These keys will be able to sign in the name of any issuer.');
  if (!sample && !statusUrlsOf(issuer).length) {
    notes.push(
      'Only a credential names its status lists and contexts. Add a sample, so that revocation can be checked.',
    );
  }
  const offeredTypes = unique(sample?.types ?? [], offer?.types ?? []).filter(
    (type) => type !== 'VerifiableCredential',
  );
  return { before, issuer, notes, offeredTypes, alsoSignsAs };
}
