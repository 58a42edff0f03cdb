const plainLetters: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** Lower case and without accents. "firstName", "First_Name" and "first name:" are the same two words. */
export const wordsOf = (text: string): string[] =>
  text
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/#|№|\bn[°º]/gi, ' no ')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[ßæœøłđıς]/g, (letter) => plainLetters[letter] ?? letter)
    .match(/[\p{L}\p{N}]+/gu) ?? [];

export const lettersOf = (text: string) => wordsOf(text).join('');

/** Phrases between commas, as `lettersOf` gives them. */
export const phrases = (list: string) => new Set(list.split(',').map(lettersOf));
