import { createHmac, randomUUID } from 'node:crypto';
import { DataIntegrityProof } from '@digitalbazaar/data-integrity';
import * as multikey from '@digitalbazaar/ecdsa-multikey';
import * as sd from '@digitalbazaar/ecdsa-sd-2023-cryptosuite';
import * as vc from '@digitalbazaar/vc';
import canonicalize from 'canonicalize';
import { describe, expect, test, vi } from 'vitest';
import { openRetention } from '../../src/retention/retention.ts';
import { digest, issuerId } from '../support/issuers/keys.ts';
import { canonize, loaderOf, ticket2, townContext } from '../support/issuers/linked-data.ts';
import { present, proofSetIssuer, underEachProof } from '../support/proof-sets.ts';
import { newCode, testDoor } from './support.ts';

vi.mock('../../src/credentials/threads/pool.ts', () => import('../support/inline-verifier.ts'));

const once = { reentry: 'reject' };
const openDoor = (policy = once, options = {}) => testDoor(policy, { extraTrust: [proofSetIssuer()], ...options });

async function decisions(door, tokens) {
  const found = [];
  for (const token of tokens) found.push(await present(door, token));
  return found.join(' ');
}

describe('a ticket with several proofs', () => {
  test('gets in once, whichever proof comes first and whichever are dropped', async () => {
    const door = await openDoor();
    for (const first of [0, 1, 2, 3]) {
      const forms = await underEachProof();
      const proofs = forms.map(({ proof }) => proof);
      const reordered = { ...forms[0], proof: [...proofs.slice(first), ...proofs.slice(0, first)] };
      const rewritten = { ...forms[2], type: forms[2].type.toReversed() };
      expect(await decisions(door, [reordered, ...forms, rewritten])).toBe(`accept${' reject'.repeat(5)}`);
    }
    const pseudonyms = door.station.db.prepare("SELECT DISTINCT personal ->> 'pseudonym' FROM audit").pluck().all();
    expect(pseudonyms.filter(Boolean)).toHaveLength(4);
  });

  test('is not taken for another with the same id, or one that differs only outside the graph', async () => {
    const door = await openDoor();
    const id = `urn:uuid:${randomUUID()}`;
    const bySeat = async (seat) => (await underEachProof(ticket2({ id, credentialSubject: { seat } })))[0];
    const bySerial = (serial) => underEachProof(ticket2({ credentialSubject: { seat: 'A', serial } }));
    const [one, two] = [await bySerial(1), await bySerial(2)];
    const rewritten = { ...one[0], credentialSubject: { seat: ['A'] } };
    expect(await decisions(door, [await bySeat('1'), await bySeat('2'), one[1], two[1], rewritten])).toBe(
      'accept accept accept accept reject',
    );
  });

  test.each([
    ['RDFC, SHA-256', async (document) => digest(await canonize(document))],
    ['RDFC, SHA-384', async (document) => digest(await canonize(document, undefined, 'sha384'), 'sha384')],
    ['JCS, SHA-256', (document) => digest(canonicalize(document))],
    ['JCS, SHA-384', (document) => digest(canonicalize(document), 'sha384')],
  ])('stays used when the first release recorded it by %s', async (_, hashOf) => {
    const door = await openDoor();
    const { db, secrets } = door.station;
    const identity = (await hashOf(ticket2())).toString('base64url');
    const pseudonym = createHmac('sha256', secrets.getOrCreate('pseudonym-key')).update(`\n${identity}`).digest();
    db.prepare("INSERT INTO admissions (pseudonym, first_at, last_at) VALUES (?, '2021', '2021')").run(
      pseudonym.toString('base64url', 0, 16),
    );
    await door.station.retention.apply();
    expect(await decisions(door, await underEachProof(ticket2()))).toBe('reject reject reject reject');
  });

  test('gets in once between its selective disclosures and its whole form', async () => {
    const pair = await multikey.generate({ curve: 'P-256', id: `${issuerId}#key`, controller: issuerId });
    const door = await openDoor(once, {
      extraTrust: [proofSetIssuer({ jwk: await multikey.toJwk({ keyPair: pair }) })],
    });
    const documentLoader = loaderOf([townContext]);
    async function disclosed(document) {
      const cryptosuite = sd.createSignCryptosuite({ mandatoryPointers: ['/issuer'] });
      const suite = new DataIntegrityProof({ signer: pair.signer(), cryptosuite });
      const verifiableCredential = await vc.issue({ credential: { ...document }, suite, documentLoader });
      const disclose = sd.createDiscloseCryptosuite({ selectivePointers: ['/credentialSubject/fullName'] });
      return vc.derive({
        verifiableCredential,
        suite: new DataIntegrityProof({ cryptosuite: disclose }),
        documentLoader,
      });
    }
    const [one, two] = [1, 2].map(() => ticket2({ id: `urn:uuid:${randomUUID()}` }));
    const whole = async (document) => (await underEachProof(document))[0];
    expect(await decisions(door, [await disclosed(one), await disclosed(one), await whole(one)])).toBe(
      'accept reject reject',
    );
    expect(await decisions(door, [await whole(two), await disclosed(two)])).toBe('accept reject');
    // Two tickets with no id that disclose the same.
    expect(await decisions(door, [await disclosed(ticket2()), await disclosed(ticket2())])).toBe('accept accept');
  });
});

describe('retention', () => {
  const inDays = (days) => new Date(Date.now() + days * 86_400_000);

  test.each([
    [once, 399, true],
    [once, 401, false],
    [{ ...once, reentryHours: 24 * 200 }, 199, true],
    [{ ...once, reentryHours: 24 * 200 }, 201, false],
    [{}, 89, true],
    [{}, 91, false],
  ])('under %j, after %i days of a ticket valid for 400, remembers the use: %s', async (policy, days, remembered) => {
    const door = await openDoor(policy);
    const [ticket] = await underEachProof(ticket2({ validUntil: inDays(400).toISOString() }));
    expect(await present(door, ticket)).toBe('accept');
    // As the command does, which does not know this run's policy.
    await openRetention({ ...door.station, options: {}, clock: () => inDays(days) }).apply();
    expect(door.station.db.prepare('SELECT 1 FROM admissions').all().length > 0).toBe(remembered);
  });
});

test('the events of a rehearsal say so, even if it ends before the verdict', async () => {
  const { door, scan, events } = await testDoor({ faceCheck: true });
  door.rehearse(true);
  const rehearsed = scan(newCode());
  door.rehearse(false);
  await door.decide((await rehearsed).id, 'accept');
  await door.decide((await scan(newCode())).id, 'accept');
  expect(events.filter(({ id }) => id).map(({ event, mode }) => [event, mode])).toEqual([
    ['check-in', 'rehearsal'],
    ['settled', 'rehearsal'],
    ['check-in', undefined],
    ['settled', undefined],
  ]);
});
