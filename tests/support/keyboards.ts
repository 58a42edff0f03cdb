// Keyboards as their keycaps read, written apart from the product's tables so that a slip in one shows.
const rows = [
  'Backquote Digit1 Digit2 Digit3 Digit4 Digit5 Digit6 Digit7 Digit8 Digit9 Digit0 Minus Equal',
  'KeyQ KeyW KeyE KeyR KeyT KeyY KeyU KeyI KeyO KeyP BracketLeft BracketRight Backslash',
  'KeyA KeyS KeyD KeyF KeyG KeyH KeyJ KeyK KeyL Semicolon Quote',
  'KeyZ KeyX KeyC KeyV KeyB KeyN KeyM Comma Period Slash',
].flatMap((row) => row.split(' '));

/** Each key's plain and shifted character. A bullet is a dead key. */
const keycaps = {
  us: '`~ 1! 2@ 3# 4$ 5% 6^ 7& 8* 9( 0) -_ =+ qQ wW eE rR tT yY uU iI oO pP [{ ]} \\| aA sS dD fF gG hH jJ kK lL ;: \'" zZ xX cC vV bB nN mM ,< .> /?',
  french:
    '²² &1 é2 "3 \'4 (5 -6 è7 _8 ç9 à0 )° =+ aA zZ eE rR tT yY uU iI oO pP •• $£ *µ qQ sS dD fF gG hH jJ kK lL mM ù% wW xX cC vV bB nN ,? ;. :/ !§',
  german:
    '•° 1! 2" 3§ 4$ 5% 6& 7/ 8( 9) 0= ß? •• qQ wW eE rR tT zZ uU iI oO pP üÜ +* #\' aA sS dD fF gG hH jJ kK lL öÖ äÄ yY xX cC vV bB nN mM ,; .: -_',
  russian:
    'ёЁ 1! 2" 3№ 4; 5% 6: 7? 8* 9( 0) -_ =+ йЙ цЦ уУ кК еЕ нН гГ шШ щЩ зЗ хХ ъЪ \\/ фФ ыЫ вВ аА пП рР оО лЛ дД жЖ эЭ яЯ чЧ сС мМ иИ тТ ьЬ бБ юЮ .,',
};

export type Layout = keyof typeof keycaps;

export interface Setup {
  scanner: Layout;
  laptop: Layout;
  capsLock?: boolean;
}

/** The key events that a laptop reports when a scanner types `text`. */
export function keystrokes(text: string, { scanner, laptop, capsLock = false }: Setup) {
  const [sent, read] = [keycaps[scanner].split(' '), keycaps[laptop].split(' ')];
  return Array.from(text, (character) => {
    if (character === ' ') return { code: 'Space', key: ' ', shift: false, capsLock };
    const position = sent.findIndex((cap) => cap.includes(character));
    if (position < 0) throw new Error(`A ${scanner} scanner cannot type ${character} without AltGr.`);
    const shift = sent[position][0] !== character;
    const cap = read[position];
    const flipped = capsLock && cap[0].toUpperCase() === cap[1];
    const key = cap[Number(shift !== flipped)];
    return { code: rows[position], key: key === '•' ? 'Dead' : key, shift, capsLock };
  });
}
