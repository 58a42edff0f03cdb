// What an operator does with the published lists that are held.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { JsonObject } from '../../base/json.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { parseWith } from '../../base/schema.ts';
import { sameFingerprint } from '../../crypto/public-key.ts';
import { transact } from '../../db/database.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import type { TrustStore } from '../store.ts';
import { knownLists } from './known-lists.ts';
import { entryChanges, sourceChange, type SourceRecord } from './source.ts';
import { describeSource, stillTrustedWarnings, type SourceSummary } from './summary.ts';

export type Trusting = DataFolder & { trust: TrustStore };

const fingerprints = z.array(z.string().max(200)).max(10_000).optional();

export const sourceChoicesSchema = z.object({
  name: z.string().trim().min(1, 'A list needs a name.').max(80, 'A name has at most 80 characters.').optional(),
  acceptUnknownRevocation: z.boolean().optional(),
  /** Entries to switch off and on, by fingerprint. */
  off: fingerprints,
  on: fingerprints,
});

export type SourceChoices = z.input<typeof sourceChoicesSchema>;

export interface SourceStore {
  list(): SourceSummary[];
  /** By id, address, or a name that only one list has. Throws if there is none. */
  choose(wanted: string): SourceRecord;
  /** `before` is what `source` was made from, and must still be what is stored. */
  put(before: SourceRecord | undefined, source: SourceRecord, choices?: SourceChoices): SourceSummary;
  change(wanted: string, choices: SourceChoices): SourceSummary;
  remove(wanted: string): SourceRecord;
}

function withChoices(source: SourceRecord, given: SourceChoices): SourceRecord {
  const choices = parseWith(sourceChoicesSchema, given, 'The change');
  const entriesAmong = (typed: string[] = []) =>
    typed.map((text) => {
      const entry = source.edition.entries.find(({ fingerprint }) => sameFingerprint(fingerprint, text));
      if (entry) return entry.fingerprint;
      throw new Problem('bad-input', `${source.name} has no entry with the fingerprint "${excerpt(text)}".`);
    });
  const [on, off] = [entriesAmong(choices.on), entriesAmong(choices.off)];
  const switched = (before: string[] = []) => [...new Set([...before.filter((it) => !on.includes(it)), ...off])];
  return {
    ...source,
    name: choices.name ?? source.name,
    acceptUnknownRevocation: choices.acceptUnknownRevocation ?? source.acceptUnknownRevocation,
    switchedOff: switched(source.switchedOff),
    ...(source.origin !== undefined && { switchedOffHere: switched(source.switchedOffHere) }),
  };
}

export const isStillHeld = (trust: TrustStore, id: string, before: SourceRecord | undefined) =>
  isDeepStrictEqual(
    trust.sources().find((source) => source.id === id),
    before,
  );

export function sourcesNamed(trust: TrustStore, wanted: string): SourceRecord[] {
  const known = knownLists.find(({ id }) => id === wanted);
  const [address, called] = [known?.url ?? wanted, (known?.name ?? wanted).toLowerCase()];
  return trust
    .sources()
    .filter(({ id, url, name }) => id === wanted || url === address || name.toLowerCase() === called);
}

export function openSourceStore({ trust, db, clock }: Trusting): SourceStore {
  function describe(source: SourceRecord): SourceSummary {
    const summary = describeSource(source, trust.records(), clock());
    return { ...summary, warnings: [...summary.warnings, ...stillTrustedWarnings(source, trust.issuers())] };
  }

  function choose(wanted: string): SourceRecord {
    const [source, another] = sourcesNamed(trust, wanted);
    if (source && !another) return source;
    const cause = source ? 'Several lists have the name' : 'No list has the id, name or address';
    throw new Problem('bad-input', `${cause} "${excerpt(wanted)}".`);
  }

  function put(before: SourceRecord | undefined, changed: SourceRecord, choices: SourceChoices = {}) {
    const source = withChoices(changed, choices);
    const details: JsonObject = { ...sourceChange(before, source), switchedOff: source.switchedOff };
    transact(db, () => {
      if (!isStillHeld(trust, source.id, before)) {
        throw new Problem('changed-meanwhile', 'The list was changed meanwhile. Look it up again.');
      }
      trust.write({ putSources: [source] }, { action: before ? 'trust-list-changed' : 'trust-list-added', details });
    });
    trust.announceChange();
    return describe(source);
  }

  return {
    list: () => trust.sources().map(describe),
    choose,
    put,
    change(wanted, choices) {
      const source = choose(wanted);
      return put(source, source, choices);
    },
    remove(wanted) {
      const source = choose(wanted);
      const details = { source: source.id, name: source.name, ...entryChanges(source, undefined) };
      trust.write({ removeSources: [source.id] }, { action: 'trust-list-removed', details });
      return source;
    },
  };
}
