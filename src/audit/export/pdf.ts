import { setImmediate as yieldToDoor } from 'node:timers/promises';
import { capitalize } from '../../base/capitalize.ts';
import { channelLabels } from '../../base/channel-names.ts';
import { hourMs } from '../../base/durations.ts';
import { localTime } from '../../base/local-time.ts';
import type { Entry } from '../../runtime/audit-entry.ts';
import { describeFilter, type Filter } from '../filter.ts';
import { createTally, type Summary } from '../tally.ts';
import { ink, textWriter, type TextWriter } from '../../media/pdf/text.ts';

export interface ReportHeading {
  place: string;
  /** Each station's name, by its id. */
  doors: Map<string, string>;
  createdAt: Date;
  filter: Filter;
  /** Lines that say whose log this is, and what the chain check found. */
  provenance: string[];
}

/** A report is for reading. The counts cover every entry; the other formats list them all. */
const mostListed = 5000;

const page = { width: 595.28, height: 841.89, margin: 40 };
const right = page.width - page.margin;
const rowHeight = 14;
const muted = '#5a6672';
const rule = '#d9dee3';
const decisions = {
  accept: { word: 'Accepted', color: '#14713d' },
  reject: { word: 'Rejected', color: '#b3261e' },
  review: { word: 'Check', color: '#8a5a00' },
};

const inWords = (code: string) => capitalize(code.replaceAll('-', ' '));
const figure = (value: number) => value.toLocaleString('en');

function describe({ kind, mode, action, reasons, personal }: Entry): string {
  const parts = [
    mode && `[${inWords(mode)}]`,
    // An attendant's reason says what they did.
    action && (kind !== 'attendant' || personal?.note) && `${inWords(action)}.`,
    personal?.note ?? reasons?.[0]?.message,
  ];
  return parts.filter(Boolean).join(' ');
}

const columnsFor = (
  doors: Map<string, string>,
): { title: string; x: number; width: number; read: (entry: Entry) => string }[] => [
  doors.size > 1
    ? { title: 'Door', x: 40, width: 36, read: (entry) => doors.get(entry.stationId) ?? '' }
    : { title: 'No.', x: 40, width: 36, read: (entry) => String(entry.seq) },
  { title: 'Time', x: 78, width: 82, read: (entry) => localTime(entry.time) },
  { title: 'Decision', x: 162, width: 42, read: ({ decision }) => (decision ? decisions[decision].word : '') },
  { title: 'Channel', x: 206, width: 42, read: ({ channel }) => (channel ? channelLabels[channel] : '') },
  { title: 'Issuer', x: 250, width: 110, read: (entry) => entry.issuer ?? '' },
  { title: 'Reason or action', x: 366, width: 189, read: describe },
];

/** One bar an hour, the quiet ones too. Over more than a day, one for each day with visitors. */
function barsOf(arrivals: Summary['arrivals']) {
  const [first = 0, last = -1] = [arrivals[0], arrivals.at(-1)].map((known) => known && Date.parse(known.hour));
  const hours = Math.floor((last - first) / hourMs) + 1;
  const byDay = hours > 24;
  const labelOf = (time: string | number) => localTime(new Date(time)).slice(0, byDay ? 10 : 16);
  const groups = Map.groupBy(arrivals, ({ hour }) => labelOf(hour));
  const labels = byDay ? groups.keys() : Array.from({ length: hours }, (_, index) => labelOf(first + index * hourMs));
  const bars = [...new Set(labels)].slice(-31).map((label) => {
    const sum = (decision: keyof typeof decisions) =>
      (groups.get(label) ?? []).reduce((total, hour) => total + hour[decision], 0);
    return { label, accept: sum('accept'), review: sum('review'), reject: sum('reject') };
  });
  const span = groups.size > bars.length ? `, last ${bars.length} days with visitors` : '';
  return { bars, title: `Arrivals by ${byDay ? 'day' : 'hour'}${span}` };
}

function drawArrivals(document: PDFKit.PDFDocument, write: TextWriter, { arrivals }: Summary, top: number): void {
  const { bars, title } = barsOf(arrivals);
  const most = Math.max(1, ...bars.map((bar) => bar.accept + bar.review + bar.reject));
  const [base, step] = [top + 100, Math.min(300 / bars.length, 36)];
  write(title, page.margin, top, { size: 10, bold: true });
  write(bars.length ? `Busiest: ${figure(most)}` : '', page.margin + 300, top, { color: muted, alignRight: true });
  for (const [index, bar] of bars.entries()) {
    const x = page.margin + index * step;
    let y = base;
    for (const decision of ['accept', 'review', 'reject'] as const) {
      const height = (bar[decision] / most) * 85;
      y -= height;
      if (height) document.rect(x, y, step * 0.8, height).fill(decisions[decision].color);
    }
    if (index % Math.ceil(28 / step) === 0) write(bar.label.slice(-5), x, base + 11, { size: 7, color: muted });
  }
  document.rect(page.margin, base, 300, 0.5).fill(rule);
}

/** Returns where the list of entries may start. */
function drawSummary(
  document: PDFKit.PDFDocument,
  write: TextWriter,
  heading: ReportHeading,
  summary: Summary,
): number {
  const width = right - page.margin;
  write('Door report', page.margin, 62, { size: 20, bold: true });
  write(heading.place, page.margin, 82, { size: 12, width });
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const lines = [
    `Made ${localTime(heading.createdAt)}. Times are in ${zone}.`,
    `Filter: ${describeFilter(heading.filter) || 'none'}`,
    ...heading.provenance,
  ];
  let y = 90;
  for (const line of lines) write(line, page.margin, (y += 12), { color: muted, width });

  y += 20;
  const { accept, reject, review } = summary.counts;
  const tiles = [
    ['Attempts', accept + reject + review, ink],
    ['Accepted', accept, decisions.accept.color],
    ['Rejected', reject, decisions.reject.color],
    ['Undecided', review, decisions.review.color],
  ] as const;
  for (const [index, [label, count, color]] of tiles.entries()) {
    const x = page.margin + (index * (width + 10)) / 4;
    document.roundedRect(x, y, (width - 30) / 4, 54, 4).fill('#f2f4f6');
    write(label, x + 10, y + 17, { color: muted });
    write(figure(count), x + 10, y + 42, { size: 20, bold: true, color });
  }

  y += 82;
  drawArrivals(document, write, summary, y);
  write('Reasons for rejection', 366, y, { size: 10, bold: true });
  if (!summary.reasons.length) write('None', 366, y + 18, { color: muted });
  for (const [index, { code, count }] of summary.reasons.slice(0, 7).entries()) {
    write(inWords(code), 366, y + 18 + index * rowHeight, { width: 145 });
    write(figure(count), right, y + 18 + index * rowHeight, { alignRight: true });
  }
  return y + 142;
}

export async function* pdfExport(slices: AsyncIterable<Entry[]>, heading: ReportHeading): AsyncGenerator<Uint8Array> {
  const tally = createTally();
  const listed: Entry[] = [];
  let total = 0;
  for await (const entries of slices) {
    for (const entry of entries) tally.add(entry);
    total += entries.length;
    listed.push(...entries.slice(0, mostListed - listed.length));
  }

  const { default: PdfDocument } = await import('pdfkit');
  const document = new PdfDocument({
    size: 'A4',
    margin: 0,
    lang: 'en',
    info: { Title: `Door report: ${heading.place}` },
  });
  const write = textWriter(document);
  const columns = columnsFor(heading.doors);
  let pageNumber = 0;

  function startList(top: number): number {
    for (const { title, x } of columns) write(title, x, top, { bold: true });
    document.rect(page.margin, top + 5, right - page.margin, 0.5).fill(ink);
    write(heading.place, page.margin, page.height - 24, { color: muted, width: 400 });
    write(`Page ${++pageNumber}`, right, page.height - 24, { color: muted, alignRight: true });
    return top + 3;
  }

  const top = drawSummary(document, write, heading, tally.summary());
  const title =
    total > listed.length
      ? `The first ${figure(listed.length)} of ${figure(total)} entries. Export CSV for all of them.`
      : `Entries: ${figure(total)}`;
  write(title, page.margin, top, { size: 10, bold: true });
  let y = startList(top + 20);
  for (const entry of listed) {
    if (y + rowHeight > page.height - 48) {
      document.addPage();
      y = startList(page.margin + 8);
    }
    y += rowHeight;
    for (const { title, x, width, read } of columns) {
      const color = title === 'Decision' && entry.decision ? decisions[entry.decision].color : undefined;
      write(read(entry), x, y, { size: 7, width, color });
    }
    document.rect(page.margin, y + 4.5, right - page.margin, 0.25).fill(rule);
    await yieldToDoor();
  }
  document.end();
  for await (const chunk of document) yield Buffer.from(chunk);
}
