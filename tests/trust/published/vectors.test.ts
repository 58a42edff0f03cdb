import { describe, expect, test } from 'vitest';
import { hasVectors, readVector, readVectorJson } from '../../support/vectors.ts';
import { refusal, testLists } from './support.ts';

const read = (name: string) => readVector('trust-lists', name);
const {
  vicals = [],
  xmlLists = [],
  jsonLists = [],
  issuerLists = [],
} = hasVectors ? readVectorJson('trust-lists', 'vectors.json') : {};
const add = (door, { input, anchor, signer, at }, list = read(input)) =>
  door.addList(list, read(anchor ?? signer), { at });
const ageList = (number: number) => xmlLists.find(({ input }) => input.startsWith(`resigned-av-list-${number}`));
const recognized = ({ expect: { services } }) =>
  services.filter(({ status }) => status.endsWith('/recognized')).flatMap(({ certificates }) => certificates);
const instant = (time) => (time ? new Date(time).toISOString() : undefined);

describe.skipIf(!hasVectors)('published lists of other people', () => {
  test.each(vicals)('$input gives its roots and their types', async (vector) => {
    const door = testLists();
    const { provider, date, nextUpdate, count, entries } = vector.expect;
    expect(await add(door, vector)).toMatchObject({
      provider,
      issuedAt: instant(date),
      nextUpdate: instant(nextUpdate),
      entries: count,
      skipped: 0,
      test: provider === 'Austroads',
    });
    expect(door.trust.issuers().map(({ id, types }) => [id, types])).toEqual(
      entries.map(({ sha256, docTypes }) => [`x509:${sha256}`, docTypes]),
    );
  });

  test("AAMVA's list needs no signer, is ordered by date, and is refused once its signer has expired", async () => {
    const [older, newer, austroads] = vicals;
    const door = testLists();
    await expect(door.addList(read(newer.input), undefined, { at: '2026-05-01' })).rejects.toMatchObject(
      refusal('bad-certificate', 'expired'),
    );
    await expect(add(door, { ...older, anchor: austroads.anchor })).rejects.toMatchObject(refusal('wrong-signer'));
    expect(await door.addList(read(older.input), undefined, { at: older.at })).toMatchObject({
      name: 'US driving licences',
      terms: expect.stringContaining('aamva.org'),
    });
    await add(door, newer);
    await expect(add(door, { ...older, at: newer.at })).rejects.toMatchObject(refusal('older-list'));
    expect(door.sources.list()).toMatchObject([{ entries: 14 }]);
    expect(door.trust.issuers()[0].name).toBe('Maryland MVA (US-MD)');
  });

  test('each age list names the signers of the next', async () => {
    const door = testLists();
    await expect(add(door, ageList(6))).rejects.toMatchObject(refusal('wrong-signer'));
    for (const vector of [5, 6, 7].map(ageList)) {
      expect(await add(door, vector)).toMatchObject({
        sequence: vector.expect.sequence,
        nextUpdate: instant(vector.expect.nextUpdate),
        types: ['eu.europa.ec.av.1'],
      });
      expect(door.listed()).toEqual(recognized(vector));
    }
    await expect(add(door, { ...ageList(5), at: ageList(7).at })).rejects.toMatchObject(refusal('older-list'));
    await expect(add(door, ageList(8))).rejects.toMatchObject(refusal('wrong-signer'));
    await expect(
      door.addList(read(ageList(8).input), undefined, { at: ageList(8).at, signerConfirmed: true }),
    ).rejects.toMatchObject(refusal('wrong-signer'));
    expect(door.listed()).toEqual(recognized(ageList(7)));
  });

  test('the list of PID providers gives every issuing certificate', async () => {
    const [door, [vector]] = [testLists(), jsonLists];
    await add(door, vector);
    expect(door.listed()).toEqual(
      vector.expect.services.flatMap(({ certificates }) => certificates.map(({ sha256 }) => sha256)),
    );
  });

  test('lists of registrars and of signature services give no issuer', async () => {
    const door = testLists();
    for (const vector of [jsonLists[1], xmlLists.find(({ input }) => input.startsWith('dss'))]) {
      const { entries, sequence, warnings } = await add(door, vector);
      expect([entries, sequence, warnings[0]]).toEqual([
        0,
        vector.expect.sequence,
        expect.stringContaining('no issuer'),
      ]);
    }
    expect(door.trust.count()).toBe(0);
  });

  test.each([...vicals, ...xmlLists, ...jsonLists])('$input is refused when altered', async (vector) => {
    const list = Buffer.from(read(vector.input));
    const at = vector.input.endsWith('.xml') ? list.indexOf('SequenceNumber>') + 15 : list.length - 20;
    list[at] = list[at] === 0x39 ? 0x38 : 0x39;
    await expect(add(testLists(), vector, list)).rejects.toMatchObject(refusal('bad-signature'));
  });

  test.each(issuerLists)('$input offers the issuers that have a usable address', async (vector) => {
    const { menu } = await testLists().proposeList(read(vector.input));
    const usable = vector.expect.filter(
      ({ protocol, enabled, host }) => protocol === 'OpenId4VCI' && enabled === 'true' && !host.includes('${'),
    );
    expect(usable).toHaveLength(1);
    expect(menu.issuers).toMatchObject(usable.map(({ id, host }) => ({ id, address: host })));
  });
});
