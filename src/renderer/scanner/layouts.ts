export interface Keystroke {
  /** The key's position, as in `KeyboardEvent.code`. */
  code: string;
  /** What the laptop's layout made of it. */
  key: string;
  shift: boolean;
  capsLock: boolean;
}

const named = (prefix: string, names: string) => Array.from(names, (name) => prefix + name);

const positions = [
  ['Backquote', ...named('Digit', '1234567890'), 'Minus', 'Equal'],
  [...named('Key', 'QWERTYUIOP'), 'BracketLeft', 'BracketRight'],
  [...named('Key', 'ASDFGHJKL'), 'Semicolon', 'Quote', 'Backslash'],
  [...named('Key', 'ZXCVBNM'), 'Comma', 'Period', 'Slash'],
].flat();

/** What a scanner set to each country means by the keys at `positions`, without and with Shift. */
const scannerLayouts = {
  us: ["`1234567890-=qwertyuiop[]asdfghjkl;'\\zxcvbnm,./", '~!@#$%^&*()_+QWERTYUIOP{}ASDFGHJKL:"|ZXCVBNM<>?'],
  french: ['²&é"\'(-è_çà)=azertyuiop^$qsdfghjklmù*wxcvbn,;:!', '²1234567890°+AZERTYUIOP¨£QSDFGHJKLM%µWXCVBN?./§'],
  german: ['^1234567890ß´qwertzuiopü+asdfghjklöä#yxcvbnm,.-', '°!"§$%&/()=?`QWERTZUIOPÜ*ASDFGHJKLÖÄ\'YXCVBNM;:_'],
} as const;

export const isCharacter = ({ key, code }: Pick<Keystroke, 'key' | 'code'>) =>
  key.length === 1 || positions.includes(code) || /^Numpad\d$/.test(code);

function readByPosition(keys: Keystroke[], [plain, shifted]: readonly [string, string]): string {
  // With Num Lock off, the keypad's digits arrive as arrows and the like.
  const other = ({ code, key }: Keystroke) => /^Numpad(\d)$/.exec(code)?.[1] ?? key;
  return keys
    .map((stroke) => (stroke.shift ? shifted : plain)[positions.indexOf(stroke.code)] ?? other(stroke))
    .join('');
}

const swapCase = (text: string) =>
  text.replace(/[a-z]/gi, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase()));

const base45 = /^[0-9A-Z $%*+./:-]+$/;
const token = /^eyJ[\w-]+\.[\w.~-]+$/;
const engagement = /^mdoc:[\w-]+=*$/;
const link = /^[a-z][\w+.-]*:\/\/[!-~]*$/i;
const json = /^\{\s*"[^]*\}$/;

/** Whether text that landed in a field is a visitor's code, rather than something that belongs there. */
export const looksLikeCredential = (text: string) =>
  text.length >= 80 && [base45, token, engagement].some((shape) => shape.test(text));

/**
 * A scanner sends key positions for the country that it is set to, and the laptop reads them by its own layout
 * and Caps Lock. Of the possible readings, only the right one keeps to a code's alphabet.
 */
export function readKeystrokes(keys: Keystroke[]): string {
  const typed = keys.map(({ key }) => (key.length === 1 ? key : '\ufffd')).join('');
  const us = readByPosition(keys, scannerLayouts.us);
  const readings = [
    ...(keys.some(({ capsLock }) => capsLock) ? [us, swapCase(typed), typed] : [typed, us]),
    readByPosition(keys, scannerLayouts.french),
    readByPosition(keys, scannerLayouts.german),
  ];
  for (const shape of [base45, token, engagement, link, json, /^[ -~]+$/]) {
    const reading = readings.find((text) => shape.test(text));
    if (reading) return reading;
  }
  return typed;
}
