import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeJwt } from 'jose';
import { describe, expect, test, vi } from 'vitest';
import { signJwt } from '../../src/crypto/jws.ts';
import { credentialFormats } from '../../src/passes/issuer/credential.ts';
import { parsePolicy } from '../../src/policy/schema.ts';
import { openRetention } from '../../src/retention/retention.ts';
import { credentialFileOf } from '../../src/passes/files.ts';
import { openContactStorage } from '../../src/contacts/storage.ts';
import { recordOf } from '../../src/trust/record.ts';
import { testIssuer } from '../support/passes.ts';
import { restorableStation } from '../support/restorable-station.ts';
import { describeWithPostgres, eventually } from '../support/venue.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));
vi.mock('../../src/hub/postgres/time-limits.ts', () => ({ answerMs: 30_000, statementMs: 30_000 }));

/** Places in a status list that the next passes are to draw. */
const draws = vi.hoisted(() => [] as number[]);
vi.mock('node:crypto', async (original) => {
  const crypto = await original<typeof import('node:crypto')>();
  const randomInt = (...range: [number]) => (range[0] === 2 ** 20 && draws.shift()) || crypto.randomInt(...range);
  return { ...crypto, randomInt };
});

const onceOnly = { policy: parsePolicy({ reentry: 'reject' }) };
const trusts = ({ station }, { id }) => station.trust.find(id) !== undefined;
const bytesIn = (folder: string) => Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));

/** A desk that revoked `lost` after its backup, and a door that knows. */
async function revokedSinceBackup(options = {}) {
  const [desk, door] = [await restorableStation(options), await restorableStation(options)];
  const [lost, other, good] = [await desk.issue(), await desk.issue(), await desk.issue()];
  const backup = await desk.backUp();
  desk.revoke(lost);
  door.take(desk.pack());
  return { desk, door, backup, lost, other, good };
}

describe('a restore over the same station', () => {
  test('keeps the passes that were issued, revoked, erased and used since the backup', async () => {
    const desk = await restorableStation(onceOnly);
    const [lost, erased, used] = [await desk.issue(), await desk.issue(), await desk.issue()];
    const backup = await desk.backUp();
    const [late, lateAndLost] = [await desk.issue(), await desk.issue()];
    desk.revoke(lost, lateAndLost);
    desk.station.passes.service.erase([erased.id]);
    expect(await desk.scan(used)).toBe('accept');

    const restored = await desk.restore(backup);
    for (const pass of [lost, erased, lateAndLost]) expect(await desk.scan(pass)).toBe('revoked');
    expect(await desk.scan(used)).toBe('already-used');
    expect(desk.station.passes.service.register.find(erased.id)).toBeUndefined();
    desk.revoke(late);
    expect(await desk.scan(late)).toBe('revoked');
    expect(restored).toMatchObject({ carriedOver: true, unreadable: [] });
  });

  test("finds them in what an earlier restore set aside, behind another station's data", async () => {
    const { desk, door, backup, lost } = await revokedSinceBackup();
    await desk.restore(await door.backUp());
    await desk.restore(backup);
    expect(await desk.scan(lost)).toBe('revoked');
  });

  test('succeeds over a damaged database, and says that it could not be read', async () => {
    const { desk, backup, good } = await revokedSinceBackup();
    const meanwhile = () => writeFileSync(join(desk.dataDir, 'lintel.db'), 'damaged '.repeat(1000));
    const { carriedOver, unreadable, replaced } = await desk.restore(backup, { meanwhile });
    expect([carriedOver, unreadable, await desk.scan(good)]).toEqual([false, [replaced], 'accept']);
    expect(desk.station.passes.service.erase([good.id])).toEqual([replaced]);
  });

  test("keeps a door's knowledge of revocations, dropped issuers and the newest pack", async () => {
    const [desk, door, guest] = [await restorableStation(), await restorableStation(), testIssuer().trusted()];
    desk.station.trust.write({ put: [recordOf(guest)] });
    const [lost, older] = [await desk.issue(), desk.pack()];
    door.take(older);
    const backup = await door.backUp();
    desk.revoke(lost);
    desk.station.trust.remove(guest.id);
    const newer = desk.pack();
    door.take(newer);

    await door.restore(backup);
    expect([await door.scan(lost), trusts(door, guest)]).toEqual(['revoked', false]);
    expect(() => door.take(older)).toThrow(/newer trust pack/);
    expect(door.take(newer).knownSigner).toBe(true);
  });

  test('keeps the later of two uses, so that a re-entry period does not end early', async () => {
    let hours = 0;
    const clock = () => new Date(Date.now() + hours * 3_600_000);
    const door = await restorableStation({ clock, policy: parsePolicy({ reentry: 'reject', reentryHours: 4 }) });
    const pass = await door.issue();
    await door.scan(pass);
    const backup = await door.backUp();
    hours = 5;
    expect(await door.scan(pass)).toBe('accept');
    await door.restore(backup);
    expect(await door.scan(pass)).toBe('already-used');
  });

  test('names the issuers that it makes trusted again', async () => {
    const [door, guest] = [await restorableStation(), testIssuer('Guest').trusted()];
    door.station.trust.write({ put: [recordOf(guest)] });
    const backup = await door.backUp();
    door.station.trust.remove(guest.id);
    expect((await door.restore(backup)).trustedAgain).toEqual(['Guest']);
  });
});

describe('a restore onto a new laptop', () => {
  test('takes no revocation back at a door, in any format, and new ones still arrive', async () => {
    const { desk, door, backup, lost, other, good } = await revokedSinceBackup();
    await desk.restore(backup, { newLaptop: true });
    const files = await Promise.all(
      credentialFormats.map((format) => credentialFileOf(desk.station.passes.service, lost.id, format)),
    );
    desk.revoke(other);
    door.take(desk.pack());
    expect([await door.scan(lost), await door.scan(other), await door.scan(good)]).toEqual([
      'revoked',
      'revoked',
      'accept',
    ]);
    for (const { content } of files) {
      const { verdict } = await door.station.door.checkIn({
        channel: 'qr',
        presented: { kind: 'file', bytes: Buffer.from(content) },
      });
      expect(verdict.reasons[0].code).toBe('revoked');
    }
  });

  test("gets the revocations back from a door's pack, as a third door does", async () => {
    const { desk, door, backup, lost } = await revokedSinceBackup();
    await desk.restore(backup, { newLaptop: true });
    door.take(desk.pack());
    const third = await restorableStation();
    for (const station of [desk, third]) {
      station.take(door.pack());
      expect(await station.scan(lost)).toBe('revoked');
    }
    expect(desk.station.passes.service.register.get(lost.id).state).toBe('revoked');
  });

  test('revokes nothing on the word of a list that it did not sign', async () => {
    const { desk, door, backup, lost } = await revokedSinceBackup();
    await desk.restore(backup, { newLaptop: true });
    const [key, { text, fingerprint }] = [door.station.stationKey(), door.pack()];
    const content = decodeJwt<{ issuers }>(text);
    for (const list of content.issuers.flatMap(({ statusLists }) => statusLists)) {
      list.content = signJwt({ typ: 'statuslist+jwt' }, decodeJwt(list.content), key);
    }
    desk.take({ text: signJwt({ typ: 'lintel-trust-pack+jwt', jwk: key.publicKey.jwk }, content, key), fingerprint });
    expect(desk.station.passes.service.register.get(lost.id).state).toBe('valid');
  });

  test('makes packs that count as newer than those from before it', async () => {
    const { desk, door, backup, other } = await revokedSinceBackup();
    const guest = testIssuer().trusted();
    desk.revoke(other);
    for (let change = 0; change < 9; change++) desk.station.trust.write({ put: [recordOf(guest)] });
    const older = desk.pack();
    await desk.restore(backup, { newLaptop: true });
    door.take(desk.pack());
    expect(() => door.take(older)).toThrow(/newer trust pack/);
    expect(trusts(door, guest)).toBe(false);
  });
});

test.each([false, true])(
  'no status index is handed out twice, though the same place is drawn (new laptop: %s)',
  async (newLaptop) => {
    const [desk, door] = [await restorableStation(), await restorableStation()];
    const backup = await desk.backUp();
    const passes = [];
    for (let life = 0; life < 3; life++) {
      if (life) await desk.restore(backup, { newLaptop });
      draws.push(77);
      passes.push(await desk.issue());
      if (life === 2) desk.revoke(passes[2]);
      door.take(desk.pack());
    }
    expect(new Set(passes.map(({ statusIndex }) => statusIndex)).size).toBe(3);
    expect(await Promise.all(passes.map(door.scan))).toEqual(['accept', 'accept', 'revoked']);
  },
);

describe('in what a restore has set aside', () => {
  test('retention erases logged claims and Vailix contacts when they are due', async () => {
    let days = 0;
    const clock = () => new Date(Date.now() + days * 86_400_000);
    const door = await restorableStation({ clock, policy: parsePolicy({ log: ['name'] }) });
    const backup = await door.backUp();
    await door.scan(await door.issue('Zebedee Quill'));
    const contact = { id: 'met-once', rpi: 'ab'.repeat(16), metadataKey: '', timestamp: Date.now() };
    openContactStorage(door.station.db, door.station.secrets).save([contact]);
    const { replaced } = await door.restore(backup);
    for (const [later, held] of [
      [13, [true, true]],
      [15, [true, false]],
      [91, [false, false]],
    ] as const) {
      days = later;
      await openRetention(door.station).apply();
      expect(['Zebedee', 'met-once'].map((text) => bytesIn(replaced).includes(text))).toEqual(held);
    }
  });

  test('Erase deletes the person', async () => {
    const desk = await restorableStation();
    const pass = await desk.issue('Zebedee Quill');
    const { replaced } = await desk.restore(await desk.backUp());
    expect(bytesIn(replaced).includes('zebedee')).toBe(true);
    desk.station.passes.service.erase([pass.id]);
    expect(bytesIn(replaced).includes('zebedee')).toBe(false);
  });
});

describeWithPostgres('through the hub', (postgres) => {
  test('a publisher that is restored onto a new laptop gets its revocations back before it publishes', async () => {
    const hub = (await postgres().createVenue()).url();
    const [desk, door] = [await restorableStation({ hub }), await restorableStation({ hub })];
    const [lost, other] = [await desk.issue(), await desk.issue()];
    await desk.station.hub.rules.publish();
    const backup = await desk.backUp();
    desk.revoke(lost);
    await desk.station.hub.rules.publish();

    await desk.restore(backup, { newLaptop: true });
    desk.revoke(other);
    door.station.hub.rules.follow(desk.pack().fingerprint);
    await eventually(async () => expect(await door.scan(other)).toBe('revoked'));
    expect([await desk.scan(lost), await door.scan(lost)]).toEqual(['revoked', 'revoked']);
  });
});
