// OpenDocument spreadsheets: ODF 1.3 part 3, §9. A cell holds the text that it shows, beside its value.
import { cellWriter, isFilled, mostLines, plainNumber, type Sheet, type SheetRow } from './sheet.ts';
import { walkXml, type Attribute } from './xml.ts';

/** What lies in a cell and is not its text: comments and drawings. */
const asides = new Set(['annotation', 'frame', 'custom-shape', 'shapes']);
const spacing: Record<string, string> = { s: ' ', tab: ' ', 'line-break': '\n' };

const countOf = (attribute: Attribute, name: string) =>
  Math.min(mostLines, Math.max(1, Math.floor(Number(attribute(name)) || 1)));
const isCell = (element: string) => element === 'table-cell' || element === 'covered-table-cell';

function openCell(attribute: Attribute) {
  return {
    paragraphs: [] as string[],
    repeats: countOf(attribute, 'number-columns-repeated'),
    rowsSpanned: countOf(attribute, 'number-rows-spanned'),
    style: attribute('style-name'),
    date: attribute('date-value'),
    truth: attribute('boolean-value'),
    number: Number(attribute('value') ?? NaN),
  };
}

function cellText({ paragraphs, date, truth, number }: ReturnType<typeof openCell>): string {
  const shown = paragraphs.join('\n');
  const hidesDigits = /^#*$|\dE[+-]/.test(shown) || Math.abs(number) >= 1e15;
  return (
    date?.replace(/T00:00:00$/, '') ?? truth ?? (Number.isFinite(number) && hidesDigits ? plainNumber(number) : shown)
  );
}

export function readOds(content: Uint8Array): Sheet[] {
  const sheets: Sheet[] = [];
  const [hiddenStyles, struckStyles] = [new Set<string | undefined>(), new Set<string | undefined>()];
  const write = cellWriter();
  let row: SheetRow = { line: 1, cells: [] };
  let cell: ReturnType<typeof openCell> | undefined;
  let [style, line, rowRepeats, column, asideDepth, inParagraph] = ['', 1, 1, 0, 0, false];

  function addText(text: string): void {
    if (inParagraph && !asideDepth) cell?.paragraphs.push((cell.paragraphs.pop() ?? '') + text);
  }

  function open(element: string, attribute: Attribute): void {
    if (asideDepth || asides.has(element)) asideDepth++;
    else if (element === 'style') style = attribute('name') ?? '';
    else if (element === 'table-properties' && attribute('display') === 'false') hiddenStyles.add(style);
    else if (element === 'text-properties') {
      if ((attribute('text-line-through-style') ?? 'none') !== 'none') struckStyles.add(style);
    } else if (element === 'table') {
      sheets.push({ name: attribute('name') ?? '', hidden: hiddenStyles.has(attribute('style-name')), rows: [] });
      line = 1;
    } else if (element === 'table-row') {
      row = { line, cells: [], ...(/collapse|filter/.test(attribute('visibility') ?? '') && { hidden: true }) };
      [rowRepeats, column] = [countOf(attribute, 'number-rows-repeated'), 0];
    } else if (isCell(element)) cell = openCell(attribute);
    else if (element === 'p') {
      cell?.paragraphs.push('');
      inParagraph = true;
    } else if (Object.hasOwn(spacing, element)) addText(spacing[element] ?? '');
  }

  function closeRow(): void {
    for (let at = 0; at < rowRepeats && isFilled(row); at++) {
      const copy = { ...row, line: line + at, cells: at ? [] : row.cells };
      if (at) row.cells.forEach((text, index) => write(copy, index, text));
      sheets.at(-1)?.rows.push(copy);
    }
    line += rowRepeats;
  }

  function close(element: string): void {
    if (asideDepth) asideDepth--;
    else if (element === 'p') inParagraph = false;
    else if (element === 'table-row') closeRow();
    else if (isCell(element) && cell) {
      const text = cellText(cell);
      for (let at = 0; text && at < cell.repeats; at++) write(row, column + at, text, struckStyles.has(cell.style));
      if (text && cell.rowsSpanned > 1) (row.merged ??= []).push({ column, lastLine: line + cell.rowsSpanned - 1 });
      column += cell.repeats;
      cell = undefined;
    }
  }

  walkXml(content, { open, close, text: addText });
  return sheets;
}
