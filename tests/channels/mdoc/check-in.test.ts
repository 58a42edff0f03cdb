import { verify, X509Certificate } from 'node:crypto';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { cbor, fromCbor, wrapped } from '../../peers/owf-holder/session.ts';
import { mdl, tagged } from '../../support/issuers/cbor.ts';
import { authority, party, purposes } from '../../support/issuers/pki.ts';
import { licensingAuthority, noisePortrait, pid } from '../../support/mdoc.ts';
import { modes, over18, sharedDoor } from './door.ts';

const door = sharedDoor();
const termination = 'a16673746174757314';
const shown = () => door.station.topics.latest.door.result;

beforeEach(() => door.setPolicy(over18));
afterEach(() => door.air.setConditions({}));

describe.each(modes)('in %s mode', (mode) => {
  test.each([23, 185, 517])('a licence with a 20 KB portrait checks in at MTU %i', async (mtu) => {
    door.air.setConditions({ mtu });
    const portrait = noisePortrait();
    expect(portrait.length).toBeGreaterThan(20 * 1024);
    const { verdict, phone } = await door.checkIn({ mode }, door.authority.issue({ elements: { portrait } }));
    expect(verdict).toMatchObject({ decision: 'accept', holder: 'subject', reasons: [] });
    expect(shown()).toMatchObject({ overAge: 18, face: `data:image/png;base64,${portrait.toString('base64')}` });
    expect(phone).toMatchObject({ mtu, largestChunk: Math.min(mtu - 3, 512), farewell: [termination] });
    expect(door.host.entries().at(-1)).toMatchObject({ channel: 'mdoc', details: { bleMode: mode } });
  });

  test.each(['response', 'status', 'state'])('a visitor who declines by %s has shared nothing', async (declines) => {
    expect((await door.checkIn({ mode, declines })).codes).toEqual(['mdoc-nothing-shared']);
  });

  test('a response that comes with status 20 is read, and the session is not ended twice', async () => {
    const { verdict, phone } = await door.checkIn({ mode, endsSession: true });
    expect([verdict.decision, phone.farewell]).toEqual(['accept', ['end']]);
  });
});

describe('the device proof', () => {
  const curves = ['P-256', 'P-384', 'P-521', 'X25519'];

  test.each(curves.flatMap((curve) => ['signature', 'mac'].map((proof) => [proof, curve])))(
    'is a %s in a session on %s',
    async (proof, curve) => {
      const card = door.authority.issue({ curve: curve === 'X25519' && proof === 'signature' ? 'P-256' : curve });
      const { verdict } = await door.checkIn({ curve, proof }, card);
      expect(verdict).toMatchObject({ decision: 'accept', holder: 'subject' });
    },
  );

  test.each([
    ['none', 'holder-proof-missing'],
    ['other-key', 'holder-proof-invalid'],
    ['other-session', 'holder-proof-invalid'],
  ])('"%s" is a rejection, even at a door that takes unproven holders', async (proof, code) => {
    door.setPolicy({ ...over18, unprovenHolder: 'accept' });
    expect(await door.checkIn({ proof })).toMatchObject({ verdict: { decision: 'reject' }, codes: [code] });
  });

  test("a MAC by a copy's own key is a rejection", async () => {
    const copy = { ...door.authority.issue(), deviceKey: door.authority.issue().deviceKey };
    expect((await door.checkIn({ proof: 'mac' }, copy)).codes).toEqual(['holder-proof-invalid']);
  });
});

describe('the request', () => {
  test('of an 18+ door is for the age statement and the portrait, with no signature', async () => {
    const { asked, request } = (await door.checkIn()).phone;
    expect(asked[mdl.docType]).toEqual({ [mdl.nameSpace]: { age_over_18: false, portrait: false } });
    expect(asked[pid.docType]).toEqual({ [pid.nameSpace]: { birth_date: false, portrait: false } });
    expect(request.includes('readerAuth')).toBe(false);
  });

  test('states an intent to retain for what is logged, and for nothing else', async () => {
    door.setPolicy({ ...over18, types: [mdl.docType], log: ['document_number'] });
    const elements = { age_over_18: false, portrait: false, document_number: true };
    expect((await door.checkIn()).phone.asked).toEqual({ [mdl.docType]: { [mdl.nameSpace]: elements } });
  });

  test('is signed once a reader certificate is imported, and until it is removed', async () => {
    const registrar = authority();
    const reader = party(registrar, { extensions: [purposes('1.0.18013.5.1.6')] });
    const key = reader.pair.privateKey.export({ format: 'pem', type: 'pkcs8' });
    await door.host.call('mdoc.importCertificate', { files: [btoa(registrar.pem + key + reader.pem)] });
    const { request, transcript } = (await door.checkIn()).phone;
    await door.host.call('mdoc.removeCertificate');

    const docRequests = fromCbor(request).get('docRequests');
    expect(docRequests.length).toBeGreaterThan(1);
    for (const docRequest of docRequests) {
      const [header, unprotected, payload, signature] = docRequest.get('readerAuth');
      const covered = cbor(
        wrapped(cbor(['ReaderAuthentication', fromCbor(transcript), docRequest.get('itemsRequest')])),
      );
      const signer = { key: new X509Certificate(unprotected.get(33)).publicKey, dsaEncoding: 'ieee-p1363' };
      expect([fromCbor(header).get(1), payload]).toEqual([-7, null]);
      expect(verify('sha256', cbor(['Signature1', header, Buffer.of(), covered]), signer, signature)).toBe(true);
    }
    expect((await door.checkIn()).phone.request.includes('readerAuth')).toBe(false);
  });
});

describe('the response', () => {
  test('is cut down to what was asked for', async () => {
    const { verdict } = await door.checkIn({ sendsAll: true });
    expect(verdict.decision).toBe('accept');
    expect(Object.keys(verdict.credentials[0].claims)).toEqual(['age_over_18', 'portrait']);
  });

  test.each([
    [{ age_over_21: true, age_over_65: false }, ['age_over_18', 'portrait']],
    [{ age_over_18: undefined, age_over_21: true }, ['portrait', 'age_over_21']],
  ])('keeps another age statement only in place of the one asked: %o', async (elements, kept) => {
    const { verdict } = await door.checkIn({ sendsAll: true }, door.authority.issue({ elements }));
    expect([verdict.decision, Object.keys(verdict.credentials[0].claims)]).toEqual(['accept', kept]);
  });

  test('is refused if it withholds the claim that re-entry goes by', async () => {
    door.setPolicy({ ...over18, reentry: 'reject', reentryBy: 'document_number' });
    const { codes, phone } = await door.checkIn({}, door.authority.issue({ elements: { document_number: undefined } }));
    expect(phone.asked[mdl.docType][mdl.nameSpace]).toHaveProperty('document_number');
    expect(codes).toEqual(['claim-missing']);
  });

  test('may write what is absent as a blank', async () => {
    expect((await door.checkIn({ writesBlanks: true, proof: 'mac' })).codes).toEqual([]);
    expect((await door.checkIn({ writesBlanks: true, declines: 'status' })).codes).toEqual(['mdoc-nothing-shared']);
  });

  test('is refused for an expiry date that has passed, even if that came unasked', async () => {
    const card = door.authority.issue({ elements: { expiry_date: tagged(1004, '2021-01-01') } });
    const { verdict, codes } = await door.checkIn({ sendsAll: true }, card);
    expect(verdict.decision).not.toBe('accept');
    expect(codes).toContain('document-expired');
  });

  test.each([
    ['a PID', { kind: pid }, []],
    ['a minor', { elements: { age_over_18: false } }, ['under-age']],
    [
      'a card that was not asked for',
      { kind: { docType: 'example.card', nameSpace: 'example' } },
      ['mdoc-nothing-shared'],
    ],
  ])('of %s is judged', async (_, card, codes) => {
    expect((await door.checkIn({ mode: 'both' }, door.authority.issue(card))).codes).toEqual(codes);
  });

  test('of an unknown issuer is refused', async () => {
    expect((await door.checkIn({}, licensingAuthority('Stranger').issue())).codes).toEqual(['untrusted-issuer']);
  });

  test('that has lost a chunk is unreadable', async () => {
    expect((await door.checkIn({ losesChunk: 5 })).codes).toEqual(['mdoc-unreadable']);
  });

  test('is refused the second time under the re-entry rule', async () => {
    door.setPolicy({ ...over18, reentry: 'reject' });
    const card = door.authority.issue();
    expect((await door.checkIn({}, card)).codes).toEqual([]);
    expect((await door.checkIn({ mode: 'central-client' }, card)).codes).toEqual(['already-used']);
  });
});

describe('a response with several documents', () => {
  const stranger = licensingAuthority('Stranger');
  const both = (first, card, proof) => door.checkIn({ alsoSends: [{ card, proof }] }, first);

  test('is not spoilt by one from an issuer that the door does not trust', async () => {
    const { verdict } = await both(stranger.issue({ kind: pid }), door.authority.issue());
    expect(verdict).toMatchObject({ decision: 'accept', holder: 'subject', credentials: [{ types: [mdl.docType] }] });
  });

  test('gains nothing by such a document', async () => {
    const minor = door.authority.issue({ elements: { age_over_18: false } });
    expect((await both(minor, stranger.issue({ kind: pid }))).codes).toEqual(['under-age']);
    expect((await both(stranger.issue(), stranger.issue({ kind: pid }))).codes).toEqual(['untrusted-issuer']);
  });

  test('is refused if a trusted one has a wrong proof', async () => {
    const { codes } = await both(door.authority.issue(), door.authority.issue({ kind: pid }), 'other-key');
    expect(codes).toEqual(['holder-proof-invalid']);
  });

  test('meets the re-entry rule in whichever order they come', async () => {
    door.setPolicy({ ...over18, reentry: 'reject' });
    const [licence, identityCard] = [door.authority.issue(), door.authority.issue({ kind: pid })];
    expect((await both(identityCard, licence)).codes).toEqual([]);
    expect((await both(licence, identityCard)).codes).toEqual(['already-used']);
  });
});

describe('the scan', () => {
  const post = (body) => {
    const headers = { authorization: `Bearer ${door.station.online.api.access.token()}` };
    return fetch(new URL('/v1/door/scans', door.host.consoleUrl), { method: 'POST', headers, body });
  };

  test('from the screen leads through each step', async () => {
    const steps = [];
    const stop = door.station.topics.subscribe(({ topic, value }) => topic === 'mdoc' && steps.push(value.step));
    const visit = await door.phone.present(door.authority.issue());
    await door.host.call('door.scan', { bytes: btoa(visit.code) });
    stop();
    await visit.done;
    expect(steps).toEqual([undefined, 'waiting', 'connecting', 'approving', 'receiving', 'checking', undefined]);
    expect(shown()).toMatchObject({ channel: 'mdoc', decision: 'accept' });
  });

  test('of a code whose visitor has just declined is ignored', async () => {
    const visit = await door.phone.present(door.authority.issue(), { declines: 'status' });
    await door.scan(visit.code);
    expect(await door.scan(visit.code)).toBeUndefined();
    await visit.done;
  });

  test('from a turnstile asks for entry, even while the screen scans people out', async () => {
    await door.host.call('people.change', { direction: 'out' });
    onTestFinished(() => door.host.call('people.change', { direction: 'in' }));
    const visit = await door.phone.present(door.authority.issue());
    expect((await (await post(visit.code)).json()).verdict).toMatchObject({ decision: 'accept', reasons: [] });
    expect(door.host.entries().at(-1)).toMatchObject({ kind: 'check-in', details: { api: 'door', curve: 'P-256' } });
    await visit.done;
  });

  test('from a turnstile gets the verdict, and a repeat of it opens nothing', async () => {
    const visit = await door.phone.present(door.authority.issue(), { waits: true });
    const before = door.host.entries().length;
    const first = post(`${visit.code}\r\n`);
    await visit.asked;
    expect((await post(visit.code)).status).toBe(409);
    visit.approve();
    expect(await (await first).json()).toMatchObject({ channel: 'mdoc', verdict: { decision: 'accept' } });
    expect((await post(visit.code)).status).toBe(409);
    await visit.done;
    expect(door.host.entries()).toHaveLength(before + 1);
  });
});
