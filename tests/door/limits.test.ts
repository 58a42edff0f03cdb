// Past a limit: a refusal that names it, a log entry, and the next visitor is served.
import { brotliCompressSync, constants } from 'node:zlib';
import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import PDFDocument from 'pdfkit';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { key, town } from '../credentials/support.ts';
import { toCode } from '../support/issuers/cbor.ts';
import { newKey } from '../support/issuers/keys.ts';
import { signLinked, ticket } from '../support/issuers/linked-data.ts';
import { signSdJwt } from '../support/issuers/tokens.ts';
import { brief, newCode, testDoor } from './support.ts';

const MiB = 2 ** 20;
const code = (content) => ({ kind: 'code', bytes: Buffer.from(content) });
const file = (bytes) => ({ kind: 'file', bytes });
const tokens = (...values) => ({ kind: 'tokens', tokens: values });
const signed = await signLinked(ticket(), key);

function hugePng() {
  const png = PNG.sync.write(new PNG({ width: 1, height: 1 }));
  png.writeUInt32BE(10_000, 16);
  png.writeUInt32BE(5001, 20);
  return png;
}

function pdfOf(pages: number, size = 'A4') {
  const pdf = new PDFDocument({ size });
  for (let page = 1; page < pages; page++) pdf.addPage();
  pdf.end();
  return buffer(pdf);
}

/** Every node looks like every other, which is the worst case of RDF canonicalisation. */
function clique(size: number) {
  const ids = Array.from({ length: size }, (_, index) => `_:n${index}`);
  return {
    ...signed,
    credentialSubject: { seat: ids.map((id) => ({ id, seat: ids.map((other) => ({ id: other })) })) },
  };
}

const quickBrotli = (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } });

test('each limit', async () => {
  const { show, scan, checkIns } = await testDoor();
  const cases = [
    ['8 MiB', tokens('e'.repeat(8 * MiB + 1))],
    ['8 MiB', file(Buffer.alloc(8 * MiB + 1, '{'))],
    ['8 KiB', code('A'.repeat(8193))],
    ['1 MiB', code(toCode(Buffer.alloc(MiB + 1)))],
    ['1 MiB', code(toCode(Buffer.alloc(64 * MiB), quickBrotli))],
    ['1 MiB', code(zipSync({ 'certificate.json': Buffer.alloc(2 * MiB) }))],
    ['20 MiB', file(Buffer.concat([hugePng(), Buffer.alloc(20 * MiB)]))],
    ['50 megapixels', file(hugePng())],
    ['50 megapixels', file(await pdfOf(1, [14_000, 14_000]))],
    ['20 pages', file(await pdfOf(21))],
    ['64 levels', tokens('['.repeat(65) + ']'.repeat(65))],
    ['64 levels', file(Buffer.from('['.repeat(100_000) + ']'.repeat(100_000)))],
    ['64 levels', code(toCode(Buffer.concat([Buffer.alloc(100_000, 0x81), Buffer.of(0)])))],
    ['credentials is over the limit of 20', tokens(...Array(21).fill(signSdJwt(key)))],
    [
      'credentials is over the limit of 20',
      tokens(...Array(2).fill({ type: 'VerifiablePresentation', verifiableCredential: Array(11).fill(signed) })),
    ],
    ['canonical form', tokens(clique(12))],
    ['proofs is over', tokens({ ...signed, proof: Array(6).fill(signed.proof) })],
  ];
  for (const [limit, presented] of cases) {
    const { verdict, id } = await show(presented);
    expect(verdict, limit).toMatchObject({
      decision: 'reject',
      reasons: [{ code: 'over-limit', message: expect.stringContaining(limit) }],
    });
    expect(checkIns().at(-1)).toMatchObject({ checkInId: id, decision: 'reject' });
    expect(brief(await scan(newCode()))).toBe('accept');
  }
  expect(brief(await show(tokens(...Array(20).fill(signSdJwt(key)))))).toBe('accept');
});

test('a check is ended after 2 s, and another visitor is served meanwhile', async () => {
  // secp256k1 is done in JavaScript: this many keys outlast the limit on any machine.
  const { jwk } = newKey('ES256K');
  const { show, scan } = await testDoor(
    {},
    { extraTrust: [town({ keys: [{ jwk: key.jwk }, ...Array(1500).fill({ jwk })] })] },
  );
  // These queue behind the start, and so bring the spare threads up.
  await Promise.all([scan(newCode()), scan(newCode()), scan(newCode())]);
  const order = [];
  const slow = show(tokens(...Array(20).fill(signSdJwt(newKey('ES256K'))))).finally(() => order.push('slow'));
  expect(brief(await scan(newCode()).finally(() => order.push('next')))).toBe('accept');
  expect((await slow).verdict.reasons).toEqual([
    { code: 'over-limit', message: 'The time for this check is over the limit of 2 s.' },
  ]);
  expect(order).toEqual(['next', 'slow']);
  expect(brief(await scan(newCode()))).toBe('accept');
});
