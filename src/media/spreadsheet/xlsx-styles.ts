// How a cell of an XLSX file shows its number: ECMA-376 part 1, §18.8.
import { dateFromSerial, format, isDateFormat, isValidFormat } from 'numfmt';
import { plainNumber } from './sheet.ts';
import { isTrue, walkXml } from './xml.ts';

export interface CellStyle {
  show: (value: number) => string;
  struck: boolean;
}

/** §18.8.30. The others that are no date show money or an exponent, where the plain number serves better. */
const builtIn: Record<number, string> = { 1: '0', 2: '0.00', 3: '#,##0', 4: '#,##0.00', 9: '0%', 10: '0.00%' };
const isBuiltInDate = (id: number) => /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/.test(String(id));
const daysFrom1900To1904 = 1462;

/** In ISO 8601, whatever the cell shows: 03/04/90 would lose its century and its order. */
function dateText(serial: number): string {
  const [year, ...rest] = dateFromSerial(serial);
  const [month, day, ...time] = rest.map((part) => String(part).padStart(2, '0'));
  if (serial >= 0 && serial < 1) return time.join(':');
  return `${year}-${month}-${day}T${time.join(':')}`.replace('T00:00:00', '');
}

function showing(id: number, code: string | undefined, from1904: boolean): CellStyle['show'] {
  const pattern = code !== undefined && isValidFormat(code) ? code : undefined;
  if (pattern === undefined ? isBuiltInDate(id) : isDateFormat(pattern)) {
    return (value) => dateText(value + (from1904 ? daysFrom1900To1904 : 0));
  }
  if (pattern === undefined || /^(general|@)?$|0E[+-]/i.test(pattern)) return plainNumber;
  return (value) => (Math.abs(value) < 1e15 ? format(pattern, value, { nbsp: false }).trim() : plainNumber(value));
}

/** By the index that a cell gives in `s`. */
export function readStyles(part: Uint8Array | undefined, from1904: boolean): CellStyle[] {
  const codes = new Map<number, string | undefined>();
  const struckFonts: boolean[] = [];
  const styles: CellStyle[] = [];
  let section = '';
  walkXml(part, {
    open(element, attribute) {
      if (/^(numFmts|fonts|cellXfs|cellStyleXfs|dxfs)$/.test(element)) section = element;
      const id = Number(attribute('numFmtId') ?? 0);
      if (section === 'numFmts' && element === 'numFmt') codes.set(id, attribute('formatCode'));
      if (section === 'fonts' && element === 'font') struckFonts.push(false);
      if (section === 'fonts' && element === 'strike') struckFonts.splice(-1, 1, isTrue(attribute('val') ?? '1'));
      if (section === 'cellXfs' && element === 'xf') {
        const struck = struckFonts[Number(attribute('fontId') ?? 0)] ?? false;
        styles.push({ show: showing(id, codes.get(id) ?? builtIn[id], from1904), struck });
      }
    },
  });
  return styles;
}
