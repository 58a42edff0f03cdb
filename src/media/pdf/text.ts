import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export interface TextStyle {
  size?: number;
  bold?: boolean;
  color?: string;
  /** Longer text is cut, and ends in an ellipsis. */
  width?: number;
  alignRight?: boolean;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface TextWriter {
  /** One line. `y` is the baseline. */
  (text: string, x: number, y: number, style?: TextStyle): void;
  /** The whole text at the foot of a box, on more lines and in smaller type as needed. Nothing is cut. */
  fitted(text: string, box: Box, style: TextStyle): void;
}

export const ink = '#16202a';

const lineHeight = 1.2;
const smallestSize = 2;

const resolve = createRequire(import.meta.url).resolve;

const subsets = [
  ...['latin', 'latin-ext', 'cyrillic', 'cyrillic-ext', 'greek', 'vietnamese'].map(
    (subset) => ['inter', subset] as const,
  ),
  ['noto-sans-arabic', 'arabic'] as const,
  ['noto-sans-devanagari', 'devanagari'] as const,
];

/** The screens' fonts, which come as one file for each script. */
function loadFaces() {
  return subsets.map(([family, subset]) => {
    const ranges = JSON.parse(readFileSync(resolve(`@fontsource/${family}/unicode.json`), 'utf8')) as Record<
      string,
      string
    >;
    const characters = (ranges[subset] ?? '').replace(/(?:U\+)?([\dA-F]+)/gi, '\\u{$1}').replaceAll(',', '');
    const file = (weight: number) => resolve(`@fontsource/${family}/files/${family}-${subset}-${weight}-normal.woff`);
    return { covers: new RegExp(`[${characters}]`, 'u'), regular: file(400), bold: file(600) };
  });
}

let loadedFaces: ReturnType<typeof loadFaces> | undefined;

/** PDFKit shapes word by word, from a cache. Any list of features makes it shape a run whole, which Arabic needs. */
const optionsFor = (text: string) => ({
  lineBreak: false,
  baseline: 'alphabetic' as const,
  features: /\p{Script=Arabic}/u.test(text) ? [] : undefined,
});

/** Writes single lines in any mix of the scripts that Lintel has fonts for. */
export function textWriter(document: PDFKit.PDFDocument): TextWriter {
  const faces = (loadedFaces ??= loadFaces());
  const registered = new Set<string>();

  function useFont(file: string, size: number): PDFKit.PDFDocument {
    if (!registered.has(file)) document.registerFont(file, readFileSync(file));
    registered.add(file);
    return document.font(file).fontSize(size);
  }

  function layOut(text: string, { size = 8, bold }: TextStyle) {
    const runs: { file: string; text: string }[] = [];
    for (const character of text.replace(/[\p{Cc}\p{Cf}\s]+/gu, ' ')) {
      const covering = faces.find(({ covers }) => covers.test(character));
      const last = runs.at(-1);
      const file = character === ' ' && last ? last.file : (covering ?? faces[0])?.[bold ? 'bold' : 'regular'];
      // A character with no font is named, and not drawn as an empty box.
      const shown = covering ? character : `[U+${character.codePointAt(0)?.toString(16).toUpperCase() ?? ''}]`;
      if (last && last.file === file) last.text += shown;
      else if (file) runs.push({ file, text: shown });
    }
    // Spaces at the end of a right-to-left run would be drawn at its left, so they stand alone.
    const parts = runs.flatMap(({ file, text }) =>
      text
        .split(/( +$)/)
        .filter(Boolean)
        .map((text) => ({ file, text })),
    );
    const measured = parts.map((run) => ({
      ...run,
      width: useFont(run.file, size).widthOfString(run.text, optionsFor(run.text)),
    }));
    return { runs: measured, width: measured.reduce((sum, run) => sum + run.width, 0) };
  }

  function write(text: string, x: number, y: number, style: TextStyle = {}): void {
    let line = layOut(text.slice(0, 300), style);
    for (let kept = Array.from(text.slice(0, 300)); style.width && line.width > style.width && kept.length;) {
      kept = kept.slice(0, Math.max(0, Math.floor((kept.length * style.width) / line.width) - 1));
      line = layOut(`${kept.join('')}…`, style);
    }
    let at = style.alignRight ? x - line.width : x;
    document.fillColor(style.color ?? ink);
    for (const run of line.runs) {
      useFont(run.file, style.size ?? 8).text(run.text, at, y, optionsFor(run.text));
      at += run.width;
    }
  }

  /** Breaks after spaces and hyphens, and inside a word only if `anywhere`. Undefined if a word is too wide. */
  function wrap(text: string, width: number, style: TextStyle, anywhere: boolean): string[] | undefined {
    const fits = (line: string) => line.length <= 300 && layOut(line.trimEnd(), style).width <= width;
    const words = text.split(/(?<=[ -])/);
    if (!anywhere && !words.every(fits)) return undefined;
    const letters = (word: string) => Array.from(new Intl.Segmenter().segment(word), ({ segment }) => segment);
    const lines: string[] = [];
    for (const piece of words.flatMap((word) => (fits(word) ? [word] : letters(word)))) {
      const longer = `${lines.at(-1) ?? ''}${piece}`;
      if (lines.length && fits(longer)) lines[lines.length - 1] = longer;
      else lines.push(piece);
    }
    return lines;
  }

  function fitted(text: string, box: Box, { size: largest = 8, bold, color }: TextStyle): void {
    for (let size = largest; ; size *= 0.92) {
      const style = { size, bold, color };
      const lines = wrap(text, box.width, style, size < 0.7 * largest);
      if (!lines || (lines.length * size * lineHeight > box.height && size > smallestSize)) continue;
      const foot = box.top + box.height - size * (lineHeight - 1);
      lines.forEach((line, at) =>
        write(line.trimEnd(), box.left, foot - (lines.length - 1 - at) * size * lineHeight, style),
      );
      return;
    }
  }

  return Object.assign(write, { fitted });
}
