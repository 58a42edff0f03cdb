// Passes on A4, as strips to cut apart.
import { setImmediate as yieldToDoor } from 'node:timers/promises';
import PDFDocument from 'pdfkit';
import type { Pass } from './pass.ts';
import { decodeImage, encodePng } from '../media/image/codecs.ts';
import { qrSymbol, quietZone } from '../media/qr/write.ts';
import { textWriter, type TextWriter } from '../media/pdf/text.ts';
import { titleOfClaim } from '../media/roster/extras.ts';
import { validDaysOf } from './validity.ts';

const page = { width: 595.28, height: 841.89, margin: 28 };
const strip = { width: page.width - 2 * page.margin, height: 196, padding: 16 };
/** 59 mm. At version 23 a module is half a millimetre, and nearly three pixels when the page is drawn at 144 dpi. */
const codeSide = 168;
const codesPerStrip = 2;
const textWidth = strip.width - codesPerStrip * codeSide - 2 * strip.padding - 8;
const muted = '#5a6672';

function drawCode(document: PDFKit.PDFDocument, text: string, left: number, top: number): void {
  const { size, runs } = qrSymbol(text);
  document
    .save()
    .translate(left, top)
    .scale(codeSide / (size + 2 * quietZone))
    .fillColor('#000')
    // One path, so that no hairline shows between rows.
    .addContent(runs.map(({ x, y, length }) => `${x + quietZone} ${y + quietZone} ${length} 1 re`).join('\n'))
    .fill()
    .restore();
}

function validityLine(pass: Pass): string {
  const { first, last } = validDaysOf(pass);
  if (first === undefined) return `Valid until ${last}`;
  return first === last ? `Valid on ${last}` : `Valid ${first} to ${last}`;
}

function drawWords(write: TextWriter, pass: Pass, venue: string, top: number): void {
  const left = page.margin + strip.padding;
  const small = { size: 8.5, color: muted, width: textWidth };
  const box = (from: number, to: number, indent = 0) => ({
    left: left + indent,
    top: top + from,
    width: textWidth - indent,
    height: to - from,
  });
  write.fitted(venue, box(8, 29), { size: 10, bold: true });
  write.fitted(pass.type.name, box(30, 41), small);
  const { ticketType, ...extras } = pass.extras ?? {};
  const indent = pass.face ? 64 : 0;
  if (ticketType) write.fitted(ticketType, box(48, 76, indent), { size: 12, bold: true });
  const details = Object.entries(extras).map(([claim, value]) => `${titleOfClaim(claim)}: ${value}`);
  details
    .slice(0, 3)
    .forEach((line, at) => write(line, left + indent, top + 90 + at * 11, { ...small, width: textWidth - indent }));
  const { fullName = '', id } = pass.person;
  write.fitted(fullName, box(pass.face || details.length ? 120 : 80, id ? 159 : 169), { size: 13, bold: true });
  if (id) write.fitted(id, box(161, 172), small);
  write(validityLine(pass), left, top + 181, small);
}

function* stripsOf(passes: Iterable<Pass>) {
  for (const pass of passes) {
    for (let at = 0; at < pass.codes.length; at += codesPerStrip) {
      yield { pass, codes: pass.codes.slice(at, at + codesPerStrip) };
    }
  }
}

/** Streams the PDF, so that a thousand passes take no more memory than four. */
export async function* passSheet(passes: Iterable<Pass>, venue: string): AsyncGenerator<Buffer> {
  const document = new PDFDocument({
    size: 'A4',
    margin: 0,
    autoFirstPage: false,
    info: { Title: `Passes: ${venue}` },
  });
  const write = textWriter(document);
  let top = Infinity;

  for (const { pass, codes } of stripsOf(passes)) {
    if (top + strip.height > page.height - page.margin) {
      document.addPage();
      top = page.margin;
    }
    document.rect(page.margin, top, strip.width, strip.height).lineWidth(0.5).dash(3, { space: 3 }).stroke('#9aa3ad');
    drawWords(write, pass, venue, top);
    if (pass.face) {
      const face = encodePng(await decodeImage(Buffer.from(pass.face, 'base64')));
      document.image(face, page.margin + strip.padding, top + 48, { height: 70 });
    }
    codes.forEach(({ label, text }, at) => {
      const left = page.margin + strip.width - (codesPerStrip - at) * (codeSide + 8);
      drawCode(document, text, left, top + 8);
      write(label, left + 8, top + codeSide + 18, { size: 9, bold: true, width: codeSide - 16 });
    });
    top += strip.height;
    const written = document.read() as Buffer | null;
    if (written) yield written;
    await yieldToDoor();
  }
  document.end();
  yield* document as AsyncIterable<Buffer>;
}
