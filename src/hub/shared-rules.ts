import { z } from 'zod';
import { isProblem, Problem } from '../base/problem.ts';
import { sameFingerprint } from '../crypto/public-key.ts';
import { hubProblem, type Query } from './postgres/connection.ts';
import { reportDoor } from './postgres/doors.ts';
import { fetchPack, listPacks, publishPack } from './postgres/packs.ts';
import { hashText } from '../runtime/audit-entry.ts';
import { transact } from '../db/database.ts';
import { countToday } from '../audit/today.ts';
import type { DataFolder } from '../runtime/data-folder.ts';
import { describeFailure } from '../runtime/failure.ts';
import type { Rules } from '../packs/rules.ts';
import { openMembership, withHub } from './membership.ts';
import { describeDoor } from './door-report.ts';

export interface SharedRulesStatus {
  publishedAt: string | undefined;
  following: z.output<typeof followingSchema>;
  packProblem: string | undefined;
}

export interface SharedRules {
  /** Takes over and publishes what is due. Never rejects: a pack too large to send must not take the door offline. */
  exchange(query: Query): Promise<void>;
  status(): SharedRulesStatus;
  /** Publishes this door's rules now, and again after each change. */
  publish(): Promise<void>;
  stopPublishing(): void;
  /** Takes over the packs of the door with this fingerprint, or of none. */
  follow(fingerprint: string | null): void;
}

/** `digest` and `packTime` are of the last pack taken over. */
const followingSchema = z
  .object({ fingerprint: z.string(), digest: z.string().optional(), packTime: z.string().optional() })
  .nullable()
  .default(null);

/** Of the last pack that was published. */
const publishingSchema = z.object({ version: z.int(), time: z.string() }).nullable().default(null);

/** The station's own status list is as fresh as the pack that carries it. */
const republishMs = 6 * 3_600_000;
const retryMs = 15_000;

/** Trust packs by way of the hub, which can withhold one but not forge or wind back one. */
export function openSharedRules(folder: DataFolder, { trust, policy, packs }: Rules): SharedRules {
  const publishing = folder.settings.define('hub-publishing', publishingSchema);
  const following = folder.settings.define('hub-following', followingSchema);
  /** What the hub offered and the station would not take, so that it is not fetched over and over. */
  let refused: { fingerprint: string; digests: Set<string>; cause: string } | undefined;
  let failure: { cause: string; at: number } | undefined;
  let recovered = false;
  const refusedOf = (fingerprint: string | undefined) => (refused?.fingerprint === fingerprint ? refused : undefined);

  async function takeNewest(query: Query): Promise<void> {
    const { fingerprint, digest: taken } = following.get() ?? {};
    if (!fingerprint) return;
    for (const { stationId, digest, fingerprint: claimed } of await listPacks(query)) {
      if (!sameFingerprint(claimed, fingerprint) || digest === taken || refusedOf(fingerprint)?.digests.has(digest))
        continue;
      const pack = await fetchPack(query, stationId);
      if (!pack || following.get()?.fingerprint !== fingerprint) return;
      try {
        await packs.inSteps.import(pack, fingerprint, ({ createdAt }) => {
          if (following.get()?.fingerprint !== fingerprint) throw new Problem('busy', 'That door is not followed.');
          following.set({ fingerprint, digest, packTime: createdAt });
        });
        refused = undefined;
      } catch (error) {
        const { code, message } = describeFailure(error);
        const digests = refusedOf(fingerprint)?.digests ?? new Set();
        // A full disk or a change made meanwhile is no fault of the pack's, so that is tried again.
        refused = {
          fingerprint,
          digests: code === 'storage' || code === 'busy' ? digests : digests.add(digest),
          cause: message,
        };
      }
    }
  }

  const currentVersion = () => trust.revision() + policy.stored().version;

  /** After a restore, the pack on the hub knows of revocations that this station has forgotten. */
  async function recoverFromHub(query: Query): Promise<void> {
    const pack = await fetchPack(query, folder.stationId);
    try {
      if (pack) packs.recoverFrom(pack);
    } catch (error) {
      // A damaged pack teaches nothing, and must not keep a good one from taking its place.
      if (!isProblem(error)) throw error;
    }
    recovered = true;
  }

  async function publishNow(query: Query) {
    const published = { version: currentVersion(), time: folder.clock().toISOString() };
    const pack = await packs.inSteps.create();
    await publishPack(query, folder.stationId, pack);
    return { ...published, digest: hashText(pack) };
  }

  /** A pass revoked here must not go on working at the other doors because someone forgot to publish. */
  async function keepPublished(query: Query): Promise<void> {
    const last = publishing.get();
    if (!last) return;
    const fresh =
      last.version === currentVersion() && Math.abs(folder.clock().getTime() - Date.parse(last.time)) < republishMs;
    if (fresh && (await listPacks(query)).some(({ stationId }) => stationId === folder.stationId)) return;
    const { digest, ...published } = await publishNow(query);
    transact(folder.db, () => {
      if (publishing.get()) publishing.set(published);
      folder.log.append({ kind: 'system', action: 'pack-published', details: { digest } });
    });
  }

  return {
    async exchange(query: Query): Promise<void> {
      if (failure && performance.now() < failure.at + retryMs) return;
      try {
        if (!recovered) await recoverFromHub(query);
        await takeNewest(query);
        await keepPublished(query);
        failure = undefined;
      } catch (error) {
        failure = { cause: hubProblem(error).message, at: performance.now() };
      }
    },
    status: () => ({
      publishedAt: publishing.get()?.time,
      following: following.get(),
      packProblem: failure?.cause ?? refusedOf(following.get()?.fingerprint)?.cause,
    }),
    async publish(): Promise<void> {
      // Two doors that followed each other would hand one change back and forth for ever.
      if (following.get()) throw new Problem('bad-input', 'This door follows another. Stop that before it publishes.');
      await withHub(openMembership(folder).address(), async ({ query }) => {
        await reportDoor(query, describeDoor(folder, (await countToday(folder)()).counts));
        await recoverFromHub(query);
        const { digest, ...published } = await publishNow(query);
        folder.logged('pack-published', { digest }, () => publishing.set(published));
      });
    },
    stopPublishing: () => folder.logged('publishing-stopped', {}, () => publishing.set(null)),
    follow(fingerprint: string | null): void {
      if (fingerprint === folder.stationKey().fingerprint) {
        throw new Problem('bad-input', "That is this door's own fingerprint. Give the one of the door that publishes.");
      }
      if (fingerprint && publishing.get())
        throw new Problem('bad-input', 'This door publishes. Stop that before it follows another.');
      folder.logged(fingerprint ? 'door-followed' : 'door-unfollowed', { fingerprint }, () =>
        following.set(fingerprint ? { fingerprint } : null),
      );
    },
  };
}
