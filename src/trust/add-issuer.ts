import { excerpt, Problem } from '../base/problem.ts';
import { holdsKey } from './controllers.ts';
import { createFetcher, createVisitorFetcher } from './fetch.ts';
import { gather } from './gather.ts';
import { identityOf, itemsBeyond, itemsOf, type TrustItem } from './items.ts';
import { ownOrigin, type IssuerRecord } from './record.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { createVerifier } from '../credentials/threads/pool.ts';
import { readIssuerFiles, type IssuerFile } from './issuer-files.ts';
import { urlOf } from './fetch-material.ts';
import type { IssuerDetails, IssuerSummary, TrustStore } from './store.ts';

export interface IssuerRequest {
  address?: string;
  issuer?: string;
  files?: IssuerFile[];
  aliases?: string[];
  contextUrls?: string[];
  statusUrls?: string[];
}

export interface Proposal {
  preview: {
    issuer: Pick<IssuerRecord, 'id' | 'name' | 'aliases' | 'types'> & { items: (TrustItem & { isNew: boolean })[] };
    alreadyTrusted: boolean;
    sample?: { verifies: boolean; message: string };
    offeredTypes: string[];
    notes: string[];
  };
  /** A DID under which the same service signs too. */
  alsoSignsAs?: string;
  accept: (details?: IssuerDetails) => IssuerSummary;
}

async function trySample(bytes: Uint8Array, issuer: IssuerRecord, clock: () => Date) {
  const verifier = createVerifier(() => [issuer], clock);
  const { credentials, reasons } = await verifier.verify({ kind: 'file', bytes }).finally(() => verifier.close());
  const proven = credentials[0]?.proven;
  const remark = proven ? (credentials[0]?.reasons[0]?.message ?? proven.revocationProblem) : reasons[0]?.message;
  const finding = proven ? 'The sample was signed with these keys.' : 'The sample cannot be verified with these items.';
  return { verifies: proven !== undefined, message: [finding, remark].filter(Boolean).join(' ') };
}

/** A user name in the address could pass for its host, so such an address has no origin that the operator has seen. */
function originOf(issuer = ''): string | undefined {
  const url = URL.parse(urlOf(issuer));
  return url && !url.username && !url.password ? url.origin : undefined;
}

/** Gathers an issuer for the operator to look at. Nothing is trusted until `accept` is called. */
export async function proposeIssuer(
  { trust, clock }: Pick<DataFolder, 'clock'> & { trust: TrustStore },
  request: IssuerRequest,
): Promise<Proposal> {
  const [address, named] = [request.address, request.issuer].map((text) => text?.trim() || undefined);
  const { files = [], aliases = [], contextUrls = [], statusUrls = [] } = request;
  if (!address && !named && !files.length) {
    throw new Problem('bad-input', "Give the issuer's address, a sample credential, or a key or certificate file.");
  }
  const given = await readIssuerFiles(files);
  // Of the addresses that a visitor's credential leads to, the operator has seen only the issuer's.
  const online = files.some(({ isVisitors }) => isVisitors)
    ? createVisitorFetcher(originOf(given.sample?.sample?.issuer))
    : createFetcher();
  const controller = trust.records().find(({ id, aliases }) => [id, ...aliases].includes(given.owner ?? ''));
  if (controller && !named && !given.unconfirmedKeys.every((key) => holdsKey(controller.keys, key))) {
    throw new Problem(
      'bad-input',
      `The key document names ${excerpt(controller.id, 200)} as its controller, which does not list that key. Give the controller's own document too, or the issuer id if you vouch for the key.`,
    );
  }
  const leads = {
    address: address ?? given.did ?? (named && !files.length && !trust.find(named) ? named : undefined),
    issuer: named ?? (address ? undefined : given.owner),
    aliases,
    material: given.material,
    sample: given.sample?.sample,
    contextUrls: [...contextUrls, ...given.contextUrls],
    statusUrls: [...statusUrls, ...given.statusUrls],
  };
  const { before, issuer, notes, offeredTypes, alsoSignsAs } = await gather(
    leads,
    (id) => trust.find(id),
    given.fetcherOver(online),
    clock(),
  );
  if (before?.origin === ownOrigin)
    throw new Problem('bad-input', "This is the station's own pass issuer, which it always trusts.");
  const added = new Set(itemsBeyond(issuer, before).map(identityOf));
  const items = itemsOf(issuer).map((item) => ({ ...item, isNew: added.has(identityOf(item)) }));

  return {
    preview: {
      issuer: { id: issuer.id, name: issuer.name, aliases: issuer.aliases, types: issuer.types, items },
      alreadyTrusted: before !== undefined,
      sample: given.sample && (await trySample(given.sample.bytes, issuer, clock)),
      offeredTypes,
      notes,
    },
    alsoSignsAs,
    accept: (details: IssuerDetails = {}) => trust.put(before, issuer, details),
  };
}
