// RDF terms, and JSON values as literals (JSON-LD 1.1 API §8.2).
import type { Quad, Term } from 'rdf-canonize';
import { parseJson, type Json } from '../../../base/json.ts';
import { canonicalJson } from './canonical.ts';
import { unsafe } from './declared-contexts.ts';

export const xsd = 'http://www.w3.org/2001/XMLSchema#';
const rdfSyntax = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

export const named = (value: string): Term => ({ termType: 'NamedNode', value });
export const blank = (value: string): Term => ({ termType: 'BlankNode', value });
export const defaultGraph: Term = { termType: 'DefaultGraph', value: '' };

export const rdf = {
  type: named(`${rdfSyntax}type`),
  first: named(`${rdfSyntax}first`),
  rest: named(`${rdfSyntax}rest`),
  nil: named(`${rdfSyntax}nil`),
};

export const isAbsolute = (iri: string) => /^[A-Za-z][A-Za-z\d+,.-]*:\S*$/.test(iri);

/** Undefined for a relative IRI, which no signature covers. */
export function nodeTerm(iri: string): Term | undefined {
  if (iri.startsWith('_:')) return blank(`named-${iri.slice(2)}`);
  return isAbsolute(iri) ? named(iri) : undefined;
}

const literal = (value: string, datatype: string): Term => ({ termType: 'Literal', value, datatype: named(datatype) });

export const jsonLiteral = (value: Json) => literal(canonicalJson(value), `${rdfSyntax}JSON`);

/** N-Quads does not escape a language tag, so one could swallow the statements after it, such as an expiry. */
function languageTag(language: string): string {
  if (!/^[\w-]+$/.test(language)) throw unsafe('a language tag is malformed');
  return language.toLowerCase();
}

export type Scalar = string | number | boolean;

export function scalarLiteral(value: Scalar, datatype?: string, language?: string): Term {
  if (typeof value === 'boolean') return literal(String(value), datatype ?? `${xsd}boolean`);
  if (typeof value === 'number') {
    const isInteger = Number.isInteger(value) && Math.abs(value) < 1e21 && datatype !== `${xsd}double`;
    if (isInteger) return literal(value.toFixed(0), datatype ?? `${xsd}integer`);
    return literal(value.toExponential(15).replace(/(\d)0*e\+?/, '$1E'), datatype ?? `${xsd}double`);
  }
  if (datatype !== undefined || language === undefined) return literal(value, datatype ?? `${xsd}string`);
  return { ...literal(value, `${rdfSyntax}langString`), language: languageTag(language) };
}

/** The `i18n-datatype` form, which Data Integrity's signers use. */
export const directedLiteral = (value: string, language: string | undefined, direction: string) =>
  literal(value, `https://www.w3.org/ns/i18n#${language === undefined ? '' : languageTag(language)}_${direction}`);

/** `true` and `{"@value": "true", "@type": xsd:boolean}` are one statement, so rules must see one value. */
export function plainValue({ value, datatype }: Term): Json {
  const type = datatype?.value;
  if (type === `${rdfSyntax}JSON`) return parseJson(value, 'A JSON value in the credential');
  if (type === `${xsd}boolean` && (value === 'true' || value === 'false')) return value === 'true';
  // A fraction is written as a double under any type.
  const isNumber =
    (type === `${xsd}integer` && /^(0|-?[1-9]\d{0,14})$/.test(value)) ||
    (type !== `${xsd}string` && /^-?\d\.\d+E-?\d+$/.test(value));
  return isNumber && Number.isFinite(Number(value)) ? Number(value) : value;
}

export const termKey = ({ termType, value, datatype, language }: Term) =>
  `${termType} ${language ?? datatype?.value ?? ''} ${value}`;

/** A graph is a set: two names for one IRI with one value make one statement. */
export const distinctQuads = (quads: Quad[]) => [
  ...new Map(quads.map((quad) => [JSON.stringify(Object.values(quad).map(termKey)), quad])).values(),
];
