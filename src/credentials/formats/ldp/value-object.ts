// JSON values as literals (JSON-LD 1.1 API §5.3 and §8.2).
import { asText, isText, type Json } from '../../../base/json.ts';
import { invalidJsonLd } from './declared-contexts.ts';
import { newNode, type Item, type Literal } from './items.ts';
import type { Scope } from './scope.ts';
import { directedLiteral, isAbsolute, jsonLiteral, plainValue, scalarLiteral, xsd, type Scalar } from './terms.ts';

const unusual = () => invalidJsonLd('a value has a form that is not allowed');

export const jsonValue = (json: Json): Literal => ({ kind: 'literal', term: jsonLiteral(json), json, written: json });

export function textValue(written: string, language?: string, direction?: string): Literal {
  if (direction)
    return { kind: 'literal', term: directedLiteral(written, language, direction), json: written, written };
  const term = scalarLiteral(written, undefined, language);
  return {
    kind: 'literal',
    term,
    json: term.language ? { language: term.language, value: written } : written,
    written,
  };
}

function typedValue(written: Scalar, datatype?: string): Literal {
  const term = scalarLiteral(written, datatype);
  // `jsonld` respells a double that was given as text. The standard leaves it as it is.
  if (datatype === `${xsd}double` && isText(written) && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(written)) {
    const respelt = scalarLiteral(Number(written), datatype);
    return {
      kind: 'literal',
      term: respelt,
      standardTerm: term,
      json: plainValue(respelt),
      written,
      writtenType: datatype,
    };
  }
  return { kind: 'literal', term, json: isText(written) ? plainValue(term) : written, written, writtenType: datatype };
}

/** A bare value, which means what the term that it stands under says. */
export function expandScalar(value: Scalar, property: string, scope: Scope, path: string): Item {
  const coerced = scope.definition(property)?.['@type'];
  if (isText(value) && (coerced === '@id' || coerced === '@vocab')) {
    return { ...newNode(path), id: coerced === '@id' ? scope.expandId(value) : scope.expandWord(value), text: value };
  }
  const datatype = coerced?.startsWith('@') ? undefined : coerced;
  if (!isText(value)) return typedValue(value, datatype);
  if (datatype === undefined)
    return { ...textValue(value, scope.languageOf(property), scope.directionOf(property)), json: value };
  const literal = typedValue(value, datatype);
  // "7" under a term for integers stays the text that the issuer wrote: to a rule, both are the same.
  return typeof literal.json !== 'object' && String(literal.json) === value ? { ...literal, json: value } : literal;
}

/** `{"@value": …}`, with a type, or with a language and a direction. Undefined for a null value. */
export function readValueObject(parts: Map<string, Json>, scope: Scope): Literal | undefined {
  const [value = null, type, language, direction, label] = ['@value', '@type', '@language', '@direction', '@index'].map(
    (name) => parts.get(name),
  );
  const qualifiers = [type, language, direction, label].filter(isText);
  if (parts.size !== qualifiers.length + 1) throw unusual();
  const datatype = isText(type) ? scope.expandWord(type) : undefined;
  const isTagged = language !== undefined || direction !== undefined;
  if (isTagged && datatype !== undefined) throw unusual();
  if (datatype === '@json') return { ...jsonValue(value), label };
  if (value === null) return undefined;
  if (typeof value === 'object' || (datatype !== undefined && !isAbsolute(datatype))) throw unusual();
  if (!isTagged) return { ...typedValue(value, datatype), label };
  if (!isText(value) || (direction !== undefined && direction !== 'ltr' && direction !== 'rtl')) throw unusual();
  return { ...textValue(value, asText(language), direction), label };
}
