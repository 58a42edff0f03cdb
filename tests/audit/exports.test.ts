import { PDFiumLibrary } from '@hyzyla/pdfium';
import { parse } from 'csv-parse/sync';
import { compactVerify, EmbeddedJWK } from 'jose';
import { describe, expect, it } from 'vitest';
import { openRetention } from '../../src/retention/retention.ts';
import { seals } from '../../src/audit/export/signed.ts';
import { verifySignedExport } from '../../src/audit/export/verify-signed.ts';
import { checkInEntry, testLog } from '../support/log.ts';

describe('CSV', () => {
  it.each([',', ';'])('keeps text whole with the separator %s', async (separator) => {
    const folder = testLog();
    const note = 'Zoë said "yes", then;\nno. مرحبا';
    folder.log.append(checkInEntry({ personal: { note } }));
    const file = await folder.exported({ format: 'csv', separator });
    expect([...file.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
    expect(parse(file, { bom: true, columns: true, delimiter: separator })).toMatchObject([
      { seq: '1', time: '2026-03-01T18:00:00.000Z', decision: 'accept', note, station_id: folder.stationId },
    ]);
  });

  it.each([',', ';'])(
    'starts no cell with a formula, whichever separator opens a file made with %s',
    async (separator) => {
      const folder = testLog();
      for (const issuer of ['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1', 'a;=1', 'a,=1', 'a\n=1', 'a;"=1', '＝1']) {
        folder.log.append(checkInEntry({ issuer }));
      }
      const file = await folder.exported({ format: 'csv', separator });
      const other = separator === ',' ? ';' : ',';
      const cells = [
        ...parse(file, { bom: true, delimiter: separator }).flat(),
        ...String(file).split(new RegExp(`[${other}\n]`)),
      ];
      expect(cells.filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
      expect(cells).toContain("'=1+1");
    },
  );
});

it('writes the filtered entries as JSON Lines', async () => {
  const folder = testLog(3);
  folder.log.append(checkInEntry({ decision: 'reject' }));
  const file = await folder.exported({ format: 'jsonl', filter: { decision: 'reject' } });
  expect(JSON.parse(String(file))).toMatchObject({
    seq: 4,
    hash: folder.log.hashAt(4),
    previous: folder.log.hashAt(3),
  });
});

it('writes a PDF report that another reader opens, and that tells of a broken chain', async () => {
  const folder = testLog(60);
  folder.log.append(
    checkInEntry({
      decision: 'reject',
      issuer: 'Łódź Москва 北',
      reasons: [{ code: 'under-age', message: 'Too young.' }],
    }),
  );
  folder.db.exec("UPDATE audit SET body = replace(body, 'town', 'city') WHERE seq = 7");
  const pdfium = await PDFiumLibrary.init();
  const pages = [...(await pdfium.loadDocument(await folder.exported({ format: 'pdf' }))).pages()].map((page) =>
    page.getText(),
  );
  pdfium.destroy();
  expect(pages).toHaveLength(2);
  for (const text of ['61', 'Under age', 'Entry 7 has been altered']) expect(pages[0]).toContain(text);
  for (const text of ['Too young.', 'Łódź', 'Москва', '[U+5317]']) expect(pages[1]).toContain(text);
});

describe('a signed export', () => {
  async function signed(filter = {}) {
    const folder = testLog(5);
    folder.log.append(checkInEntry({ channel: 'online', personal: { claims: { 2: 'b', 1: 'é\u2028\ud800' } } }));
    // Header, checkpoint, entries, seal.
    const lines = String(await folder.exported({ format: 'signed', filter }))
      .trimEnd()
      .split('\n');
    const { fingerprint } = folder.stationKey();
    return {
      folder,
      lines,
      verify: (lines: string[]) => verifySignedExport([Buffer.from(lines.join('\n'))], fingerprint),
    };
  }

  it('verifies, and its seal does so in jose too', async () => {
    const { lines, verify } = await signed();
    expect(await verify(lines)).toMatchObject({ intact: true, entries: 6, signerChecked: true });
    const { protectedHeader } = await compactVerify(JSON.parse(lines[8]).seal, EmbeddedJWK);
    expect(protectedHeader.typ).toBe('lintel-audit-seal+jwt');
  });

  it('verifies after retention, with CRLF, in UTF-16, and in chunks of any size', async () => {
    const { folder } = await signed();
    folder.time.now = new Date('2030-01-01');
    await openRetention(folder).apply();
    const text = `\uFEFF${await folder.exported({ format: 'signed' })}`.replaceAll('\n', '\r\n');
    for (const file of [Buffer.from(text), Buffer.from(text, 'utf16le')]) {
      const chunks = Array.from({ length: file.length / 7 + 1 }, (_, index) => file.subarray(index * 7, index * 7 + 7));
      expect(await verifySignedExport(chunks)).toMatchObject({ intact: true, entries: 7, signerChecked: false });
    }
  });

  it.each<[string, (lines: string[]) => string[], object]>([
    ['a changed entry', (l) => l.with(4, l[4].replace('accept', 'reject')), { code: 'altered', seq: 3, line: 5 }],
    ['a changed pseudonym', (l) => l.with(4, l[4].replace('"pseudonym":"', '$&x')), { code: 'altered', seq: 3 }],
    ['removed personal data', (l) => l.with(4, l[4].replace(/,"personal":.*/, '}')), { code: 'altered' }],
    [
      'a second member of the same name',
      (l) => l.with(4, l[4].replace('"decision"', '"decision":"reject",$&')),
      { code: 'altered' },
    ],
    ['a missing entry', (l) => l.toSpliced(3, 1), { code: 'missing', seq: 2 }],
    ['reordered entries', (l) => l.with(3, l[4]).with(4, l[3]), { code: 'missing', seq: 2 }],
    ['a repeated entry', (l) => l.toSpliced(3, 0, l[3]), { code: 'out-of-order', seq: 2 }],
    ['a missing last entry', (l) => l.toSpliced(7, 1), { code: 'cut-off', seq: 6 }],
    ['a cut-off file', (l) => l.slice(0, 6), { code: 'cut-off' }],
    ['an entry after the seal', (l) => [...l, l[7]], { code: 'altered', line: 10 }],
    ['a changed header', (l) => l.with(0, l[0].replace('2026', '2025')), { code: 'altered' }],
    [
      'a filter claimed to hide a gap',
      (l) => l.with(0, l[0].replace('{}', '{"channel":"qr"}')).toSpliced(7, 1),
      { code: 'missing' },
    ],
    ['a forged signature', (l) => l.with(8, l[8].replace(/\.[\w-]+"/, `.${'A'.repeat(86)}"`)), { code: 'altered' }],
    ['a checkpoint in place of the seal', (l) => l.with(8, l[1].replace('checkpoint', 'seal')), { code: 'altered' }],
    ['a plain export', (l) => l.slice(2, 8), { code: 'not-signed' }],
    ['an empty file', () => [], { code: 'not-signed' }],
  ])('shows %s', async (_, change, fault) => {
    const { lines, verify } = await signed();
    expect(await verify(change(lines))).toMatchObject({ intact: false, fault });
  });

  it("is refused under another station's signature", async () => {
    const { lines, verify } = await signed();
    const { entries, sha256 } = seals.read(JSON.parse(lines[8]).seal)!;
    const seal = seals.sign({ entries, sha256 }, testLog().stationKey());
    expect(await verify(lines.with(8, JSON.stringify({ seal })))).toMatchObject({ fault: { code: 'wrong-signer' } });
  });

  it('of a filtered view says so, and shows an entry that was taken out', async () => {
    const { lines, verify } = await signed({ channel: 'qr' });
    expect(await verify(lines)).toMatchObject({ intact: true, entries: 5, filter: { channel: 'qr' } });
    expect(await verify(lines.toSpliced(3, 1))).toMatchObject({ fault: { code: 'missing' } });
  });
});
