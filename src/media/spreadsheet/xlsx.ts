// Office Open XML workbooks: ECMA-376 part 1, §18.
import { posix } from 'node:path';
import { cellWriter, isFilled, mostLines, plainNumber, type Sheet, type SheetRow } from './sheet.ts';
import { readStyles, type CellStyle } from './xlsx-styles.ts';
import { isTrue, walkXml } from './xml.ts';

type Parts = Record<string, Uint8Array>;

/** §22.9.2.19: a character that XML cannot hold is written as `_x000D_`. */
const unescaped = (text: string) =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function relationsOf(parts: Parts, source: string) {
  const folder = posix.dirname(source);
  const relations: { id?: string; type: string; path: string }[] = [];
  walkXml(parts[posix.join(folder, '_rels', `${posix.basename(source)}.rels`)], {
    open(_, attribute) {
      const path = posix.resolve('/', folder, attribute('Target') ?? '').slice(1);
      relations.push({ id: attribute('Id'), type: posix.basename(attribute('Type') ?? ''), path });
    },
  });
  return relations;
}

/** Gathers a value, or a text's runs without their pronunciation guides (`rPh`). */
function textGatherer() {
  let [text, inText, inGuide] = ['', false, false];
  const mark = (element: string, inside: boolean) => {
    if (element === 't' || element === 'v') inText = inside;
    if (element === 'rPh') inGuide = inside;
  };
  return {
    mark,
    add: (more: string): void => {
      if (inText && !inGuide) text += more;
    },
    take(): string {
      const whole = text;
      text = '';
      return unescaped(whole);
    },
  };
}

function readStrings(part: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const gathered = textGatherer();
  walkXml(part, {
    open: (element) => gathered.mark(element, true),
    text: gathered.add,
    close: (element) => (element === 'si' ? void strings.push(gathered.take()) : gathered.mark(element, false)),
  });
  return strings;
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

/** A row that named a line above the headings would be taken for a title, and its person lost. */
const lineAfter = (last: number, named: number) =>
  Number.isInteger(named) && named > last && named <= mostLines ? named : last + 1;

/** §18.3.1.55: ranges such as `B2:B4`. */
function markMerged(rows: SheetRow[], ranges: string[]): void {
  const byLine = new Map(ranges.length ? rows.map((row) => [row.line, row]) : []);
  for (const range of ranges) {
    const [line = 0, lastLine = 0] = (range.match(/\d+/g) ?? []).map(Number);
    const [row, column] = [byLine.get(line), columnOf(range)];
    if (row && column !== undefined && lastLine > line) (row.merged ??= []).push({ column, lastLine });
  }
}

function rowReader(strings: string[], styles: CellStyle[]) {
  const write = cellWriter();

  function cellText(written: string, type: string, style: CellStyle | undefined): string {
    if (!written) return '';
    if (type === 's') return strings[Number(written)] ?? '#REF!';
    if (type === 'b') return String(isTrue(written));
    if (type === 'd') return written.replace(/T00:00:00[.0]*Z?$/, '');
    return type === 'n' && Number.isFinite(Number(written)) ? (style?.show ?? plainNumber)(Number(written)) : written;
  }

  return (part: Uint8Array | undefined): SheetRow[] => {
    const rows: SheetRow[] = [];
    const ranges: string[] = [];
    const gathered = textGatherer();
    let row: SheetRow = { line: 0, cells: [] };
    let [column, type] = [-1, 'n'];
    let style: CellStyle | undefined;
    walkXml(part, {
      open(element, attribute) {
        if (element === 'row') {
          row = { line: lineAfter(row.line, Number(attribute('r'))), cells: [] };
          if (isTrue(attribute('hidden'))) row.hidden = true;
          column = -1;
        } else if (element === 'c') {
          column = columnOf(attribute('r')) ?? column + 1;
          type = attribute('t') ?? 'n';
          style = styles[Number(attribute('s') ?? 0)];
        } else if (element === 'mergeCell') ranges.push(attribute('ref') ?? '');
        else gathered.mark(element, true);
      },
      text: gathered.add,
      close(element) {
        if (element === 'c') write(row, column, cellText(gathered.take(), type, style), style?.struck);
        else if (element === 'row' && isFilled(row)) rows.push(row);
        else gathered.mark(element, false);
      },
    });
    markMerged(rows, ranges);
    return rows;
  };
}

export function readXlsx(parts: Parts): Sheet[] {
  const main = relationsOf(parts, '').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const relations = relationsOf(parts, main);
  const partOf = (wanted: string) => parts[relations.find(({ type }) => type === wanted)?.path ?? ''];
  const listed: { name: string; hidden: boolean; path: string }[] = [];
  let from1904 = false;
  walkXml(parts[main], {
    open(element, attribute) {
      if (element === 'workbookPr') from1904 ||= isTrue(attribute('date1904'));
      if (element !== 'sheet') return;
      const path = relations.find(({ id }) => id === attribute('id'))?.path ?? '';
      if (!parts[path] || listed.some((sheet) => sheet.path === path)) throw new Error('A sheet has no part.');
      listed.push({ name: attribute('name') ?? '', hidden: /hidden/i.test(attribute('state') ?? ''), path });
    },
  });
  const readRows = rowReader(readStrings(partOf('sharedStrings')), readStyles(partOf('styles'), from1904));
  return listed.map(({ name, hidden, path }) => ({ name, hidden, rows: readRows(parts[path]) }));
}
