import { Parser } from 'saxen';
import { decodeTextFile } from '../../base/bytes.ts';

export type Attribute = (name: string) => string | undefined;

interface Visitor {
  open?: (element: string, attribute: Attribute) => void;
  close?: (element: string) => void;
  text?: (text: string) => void;
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** Names come without their prefixes, which each program chooses for itself. No entity of a DTD is expanded. */
export function walkXml(part: Uint8Array | undefined, { open, close, text }: Visitor): void {
  if (!part) return;
  const xml = decodeTextFile(part);
  if (xml === undefined) throw new Error('The part is not text.');
  const parser = new Parser();
  parser.on('openTag', (element, attributes, decode) => {
    open?.(localName(element), (name) => {
      const all = attributes();
      const value = all[name] ?? all[Object.keys(all).find((key) => localName(key) === name) ?? name];
      return value && decode(value);
    });
  });
  parser.on('closeTag', (element) => close?.(localName(element)));
  parser.on('text', (written, decode) => text?.(decode(written)));
  parser.on('cdata', (written) => text?.(written));
  parser.parse(xml);
}

export const isTrue = (value: string | undefined) => value === '1' || value === 'true';
