import { Problem } from '../base/problem.ts';
import { giveWay } from '../base/steps.ts';
import { sameFingerprint } from '../crypto/public-key.ts';
import { describePolicy } from '../policy/describe.ts';
import { parsePolicy, type Policy } from '../policy/schema.ts';
import { transact } from '../db/database.ts';
import { changeOf, itemsOf } from '../trust/items.ts';
import { newestLists } from '../trust/list-order.ts';
import { openPackAside } from './open-aside.ts';
import { openPack, signPack, type OpenedPack, type PackContent } from './pack.ts';
import { takeNewerEditions } from '../trust/published/newer-edition.ts';
import { packedSource, planSources } from './pack-sources.ts';
import { sourceChange } from '../trust/published/source.ts';
import { describeSource, type SourceSummary } from '../trust/published/summary.ts';
import { ownOrigin, type IssuerRecord } from '../trust/record.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { openOwnIssuer } from '../passes/issuer/own-issuer.ts';
import { openPreferences } from '../runtime/preferences.ts';
import { listsOf, type SeenLists } from '../trust/kept-lists.ts';
import { openPackHistory } from './pack-history.ts';
import { takeNewerLists } from './newer-lists.ts';
import type { ListKeys, PolicyStore, StagedLists } from '../policy/store.ts';
import type { IssuerSummary, TrustStore } from '../trust/store.ts';

type NamedIssuer = Pick<IssuerRecord, 'id' | 'name'>;

/** What importing a pack would change. */
export interface PackPreview {
  fingerprint: string;
  from: string;
  createdAt: string;
  /** A pack with this fingerprint has been imported here before. */
  knownSigner: boolean;
  issuers: (Omit<IssuerSummary, 'origin'> & { isNew: boolean })[];
  sources: (SourceSummary & { isNew: boolean })[];
  /** Brought by this signer's last pack, and not in this one. */
  removed: NamedIssuer[];
  /** Trusted here, and left alone by this pack. */
  kept: NamedIssuer[];
  policy: Policy;
  /** The policy in sentences. */
  rules: string[];
}

const listsIn = ({ issuers, earlierLists }: PackContent): SeenLists => [
  ...issuers.map(({ id, statusLists }) => ({ issuer: id, lists: statusLists })),
  ...earlierLists,
];

interface PackOptions {
  /** A pack is signed but not encrypted, so decryption keys go along only when asked for. */
  withDecryptionKeys?: boolean;
}

export interface Packs {
  create(options?: PackOptions): string;
  preview(text: string): PackPreview;
  /** `confirmed` is the fingerprint that the operator had from the station that made the pack. */
  import(text: string, confirmed: string): PackPreview;
  /** The same for lists of any length: the door goes on meanwhile, and sees none of a pack or all. */
  inSteps: {
    create(): Promise<string>;
    /** For a pack that leaves as a file: it holds the guest and block lists, so the log says that it was made. */
    export(options: PackOptions): Promise<string>;
    preview(text: string): Promise<PackPreview>;
    /** `alongside` runs in the transaction that puts the pack in force, and may throw to prevent that. */
    import(text: string, confirmed: string, alongside?: (preview: PackPreview) => void): Promise<PackPreview>;
  };
  /** Learns from a pack of this station's own what a restore has made it forget. The rules stay as they are. */
  recoverFrom(text: string): void;
}

export function openPacks(folder: DataFolder, trust: TrustStore, policy: PolicyStore): Packs {
  const history = openPackHistory(folder);

  async function readLists() {
    const { version, policy: rules } = policy.stored();
    const guestList = rules.guestList ? await policy.listKeysInSteps('guestList') : [];
    const blockList = rules.blockList ? await policy.listKeysInSteps('blockList') : [];
    await giveWay();
    return { version, keys: { guestList, blockList } };
  }

  /** `read` spares reading the lists again, unless they have changed since. */
  function create(options: PackOptions = {}, read?: { version: number; keys: ListKeys }): string {
    const key = folder.stationKey();
    const { venueName, doorName } = openPreferences(folder).get();
    const createdAt = folder.clock().toISOString();
    const packed = ({ origin, ...issuer }: IssuerRecord): IssuerRecord => ({
      ...issuer,
      failures: [],
      decryptionKeys: options.withDecryptionKeys ? issuer.decryptionKeys : [],
      statusLists: issuer.statusLists.map((list) =>
        origin === ownOrigin ? { ...list, issuedAt: list.issuedAt ?? createdAt, fetchedAt: createdAt } : list,
      ),
    });
    const snapshot = transact(folder.db, () => {
      const stored = policy.stored();
      return {
        sequence: history.sequenceFor(stored.version + trust.revision()),
        issuers: trust.records().map(packed),
        sources: trust.sources().map(packedSource),
        earlierLists: trust.earlierLists(),
        policy: stored.policy,
        lists:
          read?.version === stored.version
            ? read.keys
            : {
                guestList: stored.policy.guestList ? policy.listKeys('guestList') : [],
                blockList: stored.policy.blockList ? policy.listKeys('blockList') : [],
              },
      };
    });
    return signPack({ from: [venueName, doorName].filter(Boolean).join(', '), createdAt, ...snapshot }, key);
  }

  /** The pack's record, with the newest lists that the door has seen. What the door added itself stays its own. */
  function merged(issuer: IssuerRecord, fingerprint: string): IssuerRecord {
    const held = trust.find(issuer.id);
    const decryptionKeys = [...new Set([...issuer.decryptionKeys, ...(held?.decryptionKeys ?? [])])];
    const returning = trust
      .keptLists(issuer.id)
      .filter(({ url }) => !held || issuer.statusLists.some((list) => list.url === url));
    const statusLists = newestLists([...returning, ...(held?.statusLists ?? [])], issuer.statusLists);
    const statusUrls = [...new Set([...issuer.statusUrls, ...statusLists.map(({ url }) => url)])];
    const origin = held && held.origin === undefined ? undefined : fingerprint;
    return { ...issuer, decryptionKeys, statusLists, statusUrls, origin };
  }

  function plan({ fingerprint, content }: OpenedPack) {
    history.refuseOlder(fingerprint, content);
    const put = content.issuers
      .filter(({ id }) => trust.find(id)?.origin !== ownOrigin)
      .map((issuer) => merged(issuer, fingerprint));
    const others = trust.records().filter(({ id, origin }) => origin !== ownOrigin && !put.some((it) => it.id === id));
    const dropped = others.filter(({ origin }) => origin === fingerprint);
    const handedOver = dropped.flatMap((issuer) => {
      const origin = history.otherSignerOf(issuer.id, fingerprint);
      return origin ? [{ ...issuer, origin }] : [];
    });
    const removed = dropped.filter(({ id }) => !handedOver.some((issuer) => issuer.id === id));
    const kept = others.filter((issuer) => !removed.includes(issuer));
    const sources = planSources(content.sources, trust.sources(), fingerprint, (id) =>
      history.otherSignerOf(id, fingerprint),
    );
    return { fingerprint, content, rules: parsePolicy(content.policy), put, handedOver, removed, kept, sources };
  }

  /** Any pack may hold lists that this station signed before it was restored. */
  function recoverRevocations(content: PackContent): void {
    const own = trust.records().find(({ origin }) => origin === ownOrigin);
    if (own) openOwnIssuer(folder, trust).recover(listsOf(listsIn(content), own.id));
  }

  const heldSource = (id: string) => trust.sources().find((source) => source.id === id);

  function describe({
    fingerprint,
    content,
    rules,
    put,
    removed,
    kept,
    sources,
  }: ReturnType<typeof plan>): PackPreview {
    const named = ({ id, name }: NamedIssuer) => ({ id, name });
    const { guestList, blockList } = content.lists;
    return {
      fingerprint,
      from: content.from,
      createdAt: content.createdAt,
      knownSigner: history.knows(fingerprint),
      issuers: put.map((issuer) => ({
        ...named(issuer),
        types: issuer.types,
        aliases: issuer.aliases,
        items: itemsOf(issuer),
        isNew: !trust.find(issuer.id),
        warnings: trust.warningsFor(issuer, rules.statusMaxAgeHours),
      })),
      sources: sources.put.map((source) => ({
        ...describeSource(source, put, folder.clock()),
        isNew: !heldSource(source.id),
      })),
      removed: [...removed, ...sources.removed].map(named),
      kept: [...kept, ...sources.kept].map(named),
      policy: rules,
      rules: describePolicy(rules, { guestList: guestList.length, blockList: blockList.length }),
    };
  }

  function confirmedPlan(pack: OpenedPack, confirmed: string) {
    const planned = plan(pack);
    if (sameFingerprint(pack.fingerprint, confirmed)) return planned;
    throw new Problem('wrong-signer', 'The trust pack was not signed with that fingerprint. Nothing was changed.');
  }

  function store(
    pack: OpenedPack,
    confirmed: string,
    staged?: StagedLists,
    alongside?: (preview: PackPreview) => void,
  ) {
    const imported = transact(folder.db, () => {
      const planned = confirmedPlan(pack, confirmed);
      const { fingerprint, content, put, handedOver, removed, sources } = planned;
      const preview = describe(planned);
      alongside?.(preview);
      const { createdAt } = content;
      const remove = removed.map(({ id }) => id);
      const issuers = put.map((issuer) => changeOf(trust.find(issuer.id), issuer));
      const [putSources, removeSources] = [
        [...sources.put, ...sources.handedOver],
        sources.removed.map(({ id }) => id),
      ];
      const lists = sources.put.map((source) => sourceChange(heldSource(source.id), source));
      const details = { fingerprint, createdAt, issuers, sources: lists, removed: [...remove, ...removeSources] };
      trust.write(
        { put: [...put, ...handedOver], remove, seen: listsIn(content), putSources, removeSources },
        { action: 'pack-imported', details },
      );
      policy.replaceAll(planned.rules, staged ?? content.lists);
      history.noteImport(fingerprint, content);
      recoverRevocations(content);
      return preview;
    });
    trust.announceChange();
    policy.announceChange();
    return imported;
  }

  return {
    create,
    preview: (text: string) => describe(plan(openPack(text))),
    import: (text: string, confirmed: string) => store(openPack(text), confirmed),
    inSteps: {
      create: async () => create({}, await readLists()),
      async export({ withDecryptionKeys = false }) {
        const read = await readLists();
        return folder.logged('pack-exported', { withDecryptionKeys }, () => create({ withDecryptionKeys }, read));
      },
      preview: async (text) => describe(plan(await openPackAside(text))),
      async import(text, confirmed, alongside) {
        const pack = await openPackAside(text);
        // Nothing is written for a pack that would be refused.
        confirmedPlan(pack, confirmed);
        await giveWay();
        return policy.withStaged(pack.content.lists, (staged) => store(pack, confirmed, staged, alongside));
      },
    },
    recoverFrom(text: string): void {
      const { fingerprint, content } = openPack(text);
      if (fingerprint !== folder.stationKey().fingerprint) return;
      transact(folder.db, () => {
        history.continueAfter(content.sequence);
        takeNewerLists(trust, listsIn(content));
        takeNewerEditions(trust, content.sources);
        recoverRevocations(content);
      });
      trust.announceChange();
    },
  };
}
