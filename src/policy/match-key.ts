// Stored lists and trust packs hold these keys, so a change here needs a migration.

const plainLetters: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };
/** The zeros of Arabic, Persian, Devanagari and Bengali. */
const zeros = [0x660, 0x6f0, 0x966, 0x9e6];

function asciiDigit(digit: string): string {
  const values = zeros.map((zero) => digit.charCodeAt(0) - zero);
  return String(values.find((value) => value >= 0 && value <= 9) ?? digit);
}

/** Drops accents and Arabic vowel marks, but not the marks of Indian scripts, which are letters in their own right. */
const foldCharacters = (text: string) =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[\u064b-\u0652]|\p{Cf}/gu, '')
    .replace(/[ßæœøłđıς]/g, (letter) => plainLetters[letter] ?? letter)
    .replace(/(?![0-9])\p{Nd}/gu, asciiDigit)
    .replace(/[‘’ʼ`]/g, "'")
    .replace(/\p{Pd}/gu, '-');

/** Without regard to letter case, accents or spacing. */
export const foldText = (text: string) => foldCharacters(text).replace(/\s+/g, ' ').trim();

/** The same for values that a person would call the same: "SMITH, Zoë" and "Zoe Smith"; "00123" and 123. */
export function matchKey(value: string): string {
  const text = foldText(value);
  if (/^\d+(\.0+)?$|^\d{2,}([ -]\d{3,})+$/.test(text)) return text.replace(/\.0+$|[ -]/g, '').replace(/^0+\B/, '');
  if (/[\d@:/]/.test(text)) return text;
  const [last, first, more] = text.split(',');
  const name = first !== undefined && more === undefined ? `${first} ${last ?? ''}` : text;
  return name.replace(/[ .-]+/g, ' ').trim() || text;
}
