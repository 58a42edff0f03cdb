import { startsWith } from './bytes.ts';
import { formatBytes, overLimit } from './limits.ts';

const longestLine = 16 * 2 ** 20;

function encodingOf(start: Uint8Array): string {
  if (startsWith(start, 0xff, 0xfe) || start[1] === 0) return 'utf-16le';
  return startsWith(start, 0xfe, 0xff) || start[0] === 0 ? 'utf-16be' : 'utf-8';
}

/** A file's lines, some at a time, whatever line ends and encoding a mail program or PowerShell gave it. */
export async function* textLines(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let rest = '';
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const text = rest + decoder.decode(chunk, { stream: true });
    // A final CR may be half of a CRLF.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(/\r\n?|\n/);
    rest = (lines.pop() ?? '') + held;
    if (rest.length > longestLine) throw overLimit('A line of the file', formatBytes(longestLine));
    yield lines;
  }
  yield (rest + (decoder?.decode() ?? '')).split('\r');
}
