// After each kill, the guest list, the passes and the published list are whole, and are those that the log names.
import { expect, test } from 'vitest';
import { hoursAgo, state, vical, vicalSigner } from '../support/issuers/trust-lists.ts';
import { killableStation, killCount, seededDelays } from './killing.ts';

const kills = killCount(1, 1 / 4);
const base64 = (content) => Buffer.from(content).toString('base64');
const sheetOf = (ids: string[]) => base64(['id,name', ...ids.map((id) => `${id},Guest ${id}`)].join('\n'));

/** The size names the file, so that the log's count of entries tells which one was imported. */
const guestsOf = (size: number) => Array.from({ length: size }, (_, at) => `${size}x${at}`);

const [signer, roots] = [vicalSigner(), ['UT', 'AZ', 'CO', 'GA', 'MD'].map((code) => state(code))];

function importers() {
  const told = { lists: [], passes: 0 };
  let [lists, batches, editions] = [0, 0, 0];
  async function guestList({ call }) {
    // Over several steps of an import, and every third added to the list before it.
    const [size, append] = [1200 + lists, lists++ % 3 === 1];
    await call('policy.importList', { list: 'guestList', claim: 'id', file: sheetOf(guestsOf(size)), append });
    told.lists.push(size);
  }
  async function passes({ call }) {
    const ids = Array.from({ length: 12 }, (_, at) => `P${batches}x${at}`);
    batches++;
    await call('passes.issueMany', { bytes: sheetOf(ids) });
    told.passes += ids.length;
  }
  async function publishedList({ call }) {
    const edition = vical(signer, roots.slice(editions++ % roots.length), { date: hoursAgo(10 - editions / 3600) });
    const { draft } = await call('trustSources.gather', {
      file: base64(edition),
      signerFile: base64(signer.parent.pem),
    });
    await call('trustSources.add', { draft });
  }
  return { told, steps: [guestList, passes, publishedList] };
}

const detailsOf = (entries, ...actions: string[]) =>
  entries.filter(({ action }) => actions.includes(action)).map(({ details }) => details);

test(
  `killed ${kills} times amid imports, it has each whole or not at all`,
  { timeout: (kills + 1) * 30_000 },
  async () => {
    const door = killableStation();
    const { told, steps } = importers();
    const first = await door.current();
    await Promise.all(steps.map((step) => step(first)));
    for (const delay of seededDelays(kills, 1500)) {
      await door.killDuring(steps, delay);
      const { call } = await door.current();
      const entries = door.entries();

      const lists = detailsOf(entries, 'list-imported');
      expect(lists.map(({ entries }) => entries)).toEqual(expect.arrayContaining(told.lists));
      const inForce = lists.slice(lists.findLastIndex(({ append }) => !append));
      const guests = inForce.flatMap(({ entries }) => guestsOf(entries)).sort();
      for (const table of ['list_values', 'list_guests']) {
        const stored = door.sql(
          `SELECT value FROM ${table} WHERE list IN (SELECT stored_as FROM list_places) ORDER BY 1`,
        );
        expect(stored.map(({ value }) => value)).toEqual(guests);
      }

      const issued = detailsOf(entries, 'passes-issued').reduce((sum, { count }) => sum + count, 0);
      expect(issued).toBeGreaterThanOrEqual(told.passes);
      expect((await call('passes.list')).total).toBe(issued);
      expect((await call('people.list')).total).toBe(guests.length + issued);

      const listed = detailsOf(entries, 'trust-list-added', 'trust-list-changed').reduce(
        (held, { added, removed }) => held.difference(new Set(removed)).union(new Set(added)),
        new Set(),
      );
      const [source, another] = (await call('trust.list')).sources;
      const held = await call('trustSources.entries', { id: source.id });
      expect([held.length, another]).toEqual([listed.size, undefined]);
      for (const { fingerprint } of held)
        expect([...listed].join()).toContain(fingerprint.replaceAll(' ', '').toLowerCase());
    }
    await door.expectWholeChain();

    // What an interrupted import has left goes with the next.
    await steps[0](await door.current());
    expect(door.sql('SELECT list FROM list_values UNION SELECT list FROM list_guests')).toHaveLength(1);
  },
);
