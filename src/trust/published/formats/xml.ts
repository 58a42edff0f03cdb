import { DOMParser } from '@xmldom/xmldom';
import { malformed } from '../../../base/problem.ts';

const damaged = () => malformed('The list is not well-formed XML.');

function refuse(): never {
  throw damaged();
}

/** The root element. The parser would repair much, and another reader might repair it otherwise. */
export function parseXml(text: string): Element {
  if (/<!(DOCTYPE|ENTITY)/i.test(text)) {
    throw malformed('The list has a DOCTYPE, which could change what it says after it was signed.');
  }
  const errorHandler = { warning: refuse, error: refuse, fatalError: refuse };
  try {
    const root = new DOMParser({ errorHandler }).parseFromString(text, 'text/xml').documentElement as Element | null;
    return root ?? refuse();
  } catch {
    throw damaged();
  }
}

const isElement = (node: Node): node is Element => node.nodeType === node.ELEMENT_NODE;

/** Follows a path such as `A/B` child by child, and by namespace, since prefixes vary. It never searches deeper. */
export function pathsIn(namespace: string) {
  const childrenOf = (parent: Element, name: string) =>
    Array.from(parent.childNodes)
      .filter(isElement)
      .filter((child) => child.localName === name && child.namespaceURI === namespace);
  const all = (from: Element, path: string) =>
    path.split('/').reduce((parents, name) => parents.flatMap((parent) => childrenOf(parent, name)), [from]);
  const texts = (from: Element, path: string) => all(from, path).map(({ textContent }) => textContent.trim());
  return { all, texts, text: (from: Element, path: string): string | undefined => texts(from, path)[0] };
}
