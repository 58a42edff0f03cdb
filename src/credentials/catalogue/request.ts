// What a door asks of a wallet, in no protocol's query language.
import type { RequestFormat } from './documents.ts';

export interface RequestedClaim {
  /** What it tells the door, in the operator's words: "Over 18", "Photo". */
  label: string;
  /** Any one of these will do, the most private first. Each is the paths that go together, such as both halves of a name. */
  alternatives: string[][][];
  /** A rule rejects a credential without it. Otherwise it is only shown or logged. */
  required: boolean;
  /** It goes into the log: ISO/IEC 18013-5's `IntentToRetain`. */
  retained: boolean;
}

export interface RequestedDocument {
  name: string;
  format: RequestFormat;
  /** Any one of these. An mdoc has exactly one; in another format, none means any type. */
  types: string[];
  /** False for a type that the catalogue lacks: its claims go by every name that issuers commonly use. */
  known: boolean;
  claims: RequestedClaim[];
}

/** The elements of an mdoc to name in a request that cannot state alternatives, each with its `IntentToRetain`. */
export function requestedElements({ known, claims }: RequestedDocument): Map<string, Map<string, boolean>> {
  const namespaces = new Map<string, Map<string, boolean>>();
  for (const { alternatives, retained } of claims) {
    // In person a wallet picks the nearest `age_over_NN` by itself (§7.2.5), so the first alternative is enough.
    for (const [namespace = '', element = ''] of alternatives.slice(0, known ? 1 : undefined).flat()) {
      const elements = namespaces.get(namespace) ?? new Map<string, boolean>();
      namespaces.set(namespace, elements.set(element, retained || elements.get(element) === true));
    }
  }
  return namespaces;
}
