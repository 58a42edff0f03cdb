import { z } from 'zod';
import { Problem } from '../../encoding/problem.ts';
import { sameFingerprint } from '../../encoding/public-key.ts';
import { describePolicy } from '../../policy/describe.ts';
import { parsePolicy } from '../../policy/schema.ts';
import { transact } from '../../store/database.ts';
import { changeOf, itemsOf } from '../../trust/items.ts';
import { newestLists } from '../../trust/list-order.ts';
import { openPack, signPack, type PackContent } from '../../trust/pack.ts';
import { ownOrigin, type IssuerRecord } from '../../trust/record.ts';
import type { DataFolder } from '../data-folder.ts';
import { openPreferences } from '../preferences.ts';
import type { PolicyStore } from './policy-store.ts';
import type { TrustStore } from './trust-store.ts';

export type PackPreview = ReturnType<ReturnType<typeof openPacks>['preview']>;

/** The last pack that was taken from each signer. */
const importsSchema = z.record(z.string(), z.object({ sequence: z.int(), createdAt: z.string() })).default({});

export function openPacks(folder: DataFolder, trust: TrustStore, policy: PolicyStore) {
  const imports = folder.settings.define('packs-imported', importsSchema);

  /** A pack is signed but not encrypted, so decryption keys go along only when asked for. */
  function create(options: { withDecryptionKeys?: boolean } = {}): string {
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
    const snapshot = folder.db.transaction(() => {
      const stored = policy.stored();
      return {
        sequence: stored.version + trust.revision(),
        issuers: trust.records().map(packed),
        policy: stored.policy,
        lists: {
          guestList: stored.policy.guestList ? policy.listKeys('guestList') : [],
          blockList: stored.policy.blockList ? policy.listKeys('blockList') : [],
        },
      };
    });
    return signPack({ from: [venueName, doorName].filter(Boolean).join(', '), createdAt, ...snapshot() }, key);
  }

  /** Both must say so: a restored backup winds the sequence back, and a corrected clock the time. */
  function refuseReplay(fingerprint: string, { sequence, createdAt }: PackContent): void {
    const last = imports.get()[fingerprint];
    if (!last || sequence >= last.sequence || createdAt > last.createdAt) return;
    throw new Problem(
      'older-pack',
      'A newer trust pack from that station has already been imported. Nothing was changed.',
    );
  }

  function plan(text: string) {
    const { fingerprint, content } = openPack(text);
    refuseReplay(fingerprint, content);
    const put = content.issuers
      .filter(({ id }) => trust.find(id)?.origin !== ownOrigin)
      .map((issuer): IssuerRecord => {
        const held = trust.find(issuer.id);
        const decryptionKeys = [...new Set([...issuer.decryptionKeys, ...(held?.decryptionKeys ?? [])])];
        const statusLists = newestLists(held?.statusLists ?? [], issuer.statusLists);
        const statusUrls = [...new Set([...issuer.statusUrls, ...statusLists.map(({ url }) => url)])];
        return { ...issuer, decryptionKeys, statusLists, statusUrls, origin: fingerprint };
      });
    const others = trust.records().filter(({ id, origin }) => origin !== ownOrigin && !put.some((it) => it.id === id));
    const removed = others.filter(({ origin }) => origin === fingerprint);
    const kept = others.filter(({ origin }) => origin !== fingerprint);
    return { fingerprint, content, rules: parsePolicy(content.policy), put, removed, kept };
  }

  function describe({ fingerprint, content, rules, put, removed, kept }: ReturnType<typeof plan>) {
    const named = ({ id, name }: IssuerRecord) => ({ id, name });
    const { guestList, blockList } = content.lists;
    return {
      fingerprint,
      from: content.from,
      createdAt: content.createdAt,
      /** A pack with this fingerprint has been imported here before. */
      knownSigner: Object.hasOwn(imports.get(), fingerprint),
      issuers: put.map((issuer) => ({
        ...named(issuer),
        types: issuer.types,
        aliases: issuer.aliases,
        items: itemsOf(issuer),
        isNew: !trust.find(issuer.id),
        warnings: trust.warningsFor(issuer, rules.statusMaxAgeHours),
      })),
      /** Brought by this signer's last pack, and not in this one. */
      removed: removed.map(named),
      /** Trusted here, and no business of this pack. */
      kept: kept.map(named),
      policy: rules,
      rules: describePolicy(rules, { guestList: guestList.length, blockList: blockList.length }),
    };
  }

  /** `confirmed` is the fingerprint that the operator had from the station that made the pack. */
  function importPack(text: string, confirmed: string) {
    const imported = transact(folder.db, () => {
      const planned = plan(text);
      const { fingerprint, content, put, removed } = planned;
      if (!sameFingerprint(fingerprint, confirmed)) {
        throw new Problem('wrong-signer', 'The trust pack was not signed with that fingerprint. Nothing was changed.');
      }
      const preview = describe(planned);
      const { createdAt, sequence } = content;
      const remove = removed.map(({ id }) => id);
      const issuers = put.map((issuer) => changeOf(trust.find(issuer.id), issuer));
      trust.write(
        { put, remove },
        { action: 'pack-imported', details: { fingerprint, createdAt, issuers, removed: remove } },
      );
      policy.replaceAll(planned.rules, content.lists);
      imports.set({ ...imports.get(), [fingerprint]: { sequence, createdAt } });
      return preview;
    });
    trust.announceChange();
    policy.announceChange();
    return imported;
  }

  return {
    create,
    /** For a pack that leaves as a file: it holds the lists, so the log says that it was made. */
    export: ({ withDecryptionKeys = false }: { withDecryptionKeys?: boolean }) =>
      folder.logged('pack-exported', { withDecryptionKeys }, () => create({ withDecryptionKeys })),
    preview: (text: string) => describe(plan(text)),
    import: importPack,
  };
}
