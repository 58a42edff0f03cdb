import { asText, isText, type JsonObject } from '../../encoding/json.ts';
import { unsafe } from './declared-contexts.ts';
import type { Scope } from './scope.ts';
import { directedLiteral, isAbsolute, plainValue, scalarLiteral, type Value } from './terms.ts';

const unusual = () => unsafe('a value has a form that credentials do not use');

/** `{"@value": …}`, with a type, or with a language and a direction. None for a null value. */
export function readValueObject(object: JsonObject, scope: Scope): Value[] {
  const written = Object.entries(object).filter(([, part]) => part !== null);
  const parts = new Map(written.map(([name, part]) => [scope.expand(name, true), part]));
  const [value, type, language, direction] = ['@value', '@type', '@language', '@direction'].map((name) =>
    parts.get(name),
  );
  if (value === undefined) return [];
  const qualifiers = [type, language, direction].filter(isText);
  if (typeof value === 'object' || written.length !== qualifiers.length + 1) throw unusual();

  if (isText(type)) {
    const datatype = scope.expand(type, true);
    if (qualifiers.length > 1 || !isAbsolute(datatype)) throw unusual();
    const term = scalarLiteral(value, datatype);
    return [{ term, json: plainValue(term) }];
  }
  if (qualifiers.length > 0 && !isText(value)) throw unusual();
  if (direction === undefined) {
    const term = scalarLiteral(value, undefined, asText(language));
    return [{ term, json: term.language ? { language: term.language, value } : plainValue(term) }];
  }
  if (direction !== 'ltr' && direction !== 'rtl') throw unusual();
  return [{ term: directedLiteral(String(value), asText(language), direction), json: value }];
}
