import { strToU8, zipSync } from 'fflate';

const main = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const formats = ['000000', '+0', 'dd/mm/yy', '0.00E+00'];
const zipped = (parts) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));

/**
 * Text, `{struck}` for text that is struck through, or `{number}` for a numeric cell as the file spells it. `date` or
 * `format` gives a number its format, and `at` a place.
 */
function cellXml(cell, reference: string) {
  const text = cell.struck ?? cell;
  if (typeof text === 'string') {
    return `<c r="${reference}" t="inlineStr"${cell.struck ? ' s="2"' : ''}><is><t>${text}</t></is></c>`;
  }
  const style = cell.format ? 3 + formats.indexOf(cell.format) : Number(cell.date ?? 0);
  return `<c r="${cell.at ?? reference}" s="${style}"><v>${cell.number}</v></c>`;
}

/** Marks a row or a sheet as hidden. */
export const hidden = (items: unknown[]) => Object.assign(items, { hidden: true });

const rowXml = (cells, at: number) =>
  cells.length
    ? `<row r="${at + 1}"${cells.hidden ? ' hidden="1"' : ''}>${cells.map((cell, i) => cellXml(cell, 'ABCDEF'[i] + (at + 1))).join('')}</row>`
    : '';

/** An ODS file with the given styles and tables. */
export const openDocument = (styles: string, tables: string) =>
  zipped({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document-content>`,
  });

/** A minimal XLSX file with the named sheets. */
export function workbook(sheets: Record<string, unknown[][]>) {
  const each = (xml) => Object.keys(sheets).map(xml).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${relations}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"${sheets[name].hidden ? ' state="hidden"' : ''}/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${main}"><numFmts>${formats.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`).join('')}</numFmts><fonts><font/><font><strike/></font></fonts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf fontId="1"/>${formats.map((_, i) => `<xf numFmtId="${164 + i}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/sheet${i}.xml`] =
      `<worksheet xmlns="${main}"><sheetData>${rows.map(rowXml).join('')}</sheetData>${(rows.merged ?? []).map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</worksheet>`;
  });
  return zipped(parts);
}
