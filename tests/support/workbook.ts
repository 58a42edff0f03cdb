import { strToU8, zipSync } from 'fflate';

const main = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Text, or `{number}` for a numeric cell as the file spells it; `date` gives it a date's format, `at` a place. */
function cellXml(cell, reference: string) {
  if (typeof cell === 'string') return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${cell.at ?? reference}"${cell.date ? ' s="1"' : ''}><v>${cell.number}</v></c>`;
}

const rowXml = (cells, at: number) =>
  cells.length
    ? `<row r="${at + 1}">${cells.map((cell, i) => cellXml(cell, 'ABCDEF'[i] + (at + 1))).join('')}</row>`
    : '';

/** A minimal XLSX file with the named sheets. */
export function workbook(sheets: Record<string, unknown[][]>) {
  const each = (xml) => Object.keys(sheets).map(xml).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] =
      `<worksheet xmlns="${main}"><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`;
  });
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
