import { isObject, parseJsonObject, type JsonObject } from '../../base/json.ts';
import { excerpt, messageOf } from '../../base/problem.ts';
import { WalletError } from '../errors.ts';

function decodeComponent(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw new WalletError('DecodingException', 'The request is not correctly percent-encoded.');
  }
}

/** The parameters in a QR code's text. Stricter than `URLSearchParams`, which repairs what is damaged. */
export function parseQuery(invitation: string): JsonObject {
  const query = /^[a-z][\w+.-]*:[^?#]*\?([^#]+)/i.exec(invitation.trim())?.[1];
  if (!query) throw new WalletError('InvalidQueryParams', 'This is not a request for a credential: it has no query.');
  const parameters = new Map<string, string>();
  for (const pair of query.split('&').filter(Boolean)) {
    const at = pair.indexOf('=');
    if (at < 1) throw new WalletError('InvalidQueryParams', 'A parameter of the request has no name or no value.');
    const name = decodeComponent(pair.slice(0, at));
    if (parameters.has(name)) throw new WalletError('InvalidQueryParams', `The request has "${excerpt(name)}" twice.`);
    parameters.set(name, decodeComponent(pair.slice(at + 1)));
  }
  return Object.fromEntries(parameters);
}

export function optionalText(parameters: JsonObject, name: string): string | undefined {
  const value = parameters[name];
  if (value === undefined) return undefined;
  if (typeof value === 'string' && value.trim() && value !== 'null') return value;
  throw new WalletError('InvalidInput', `The request's ${name} is empty, null or not text.`);
}

export function requiredText(parameters: JsonObject, name: string): string {
  const value = optionalText(parameters, name);
  if (value === undefined) throw new WalletError('MissingInput', `The request has no ${name}.`);
  return value;
}

export function decodeObject(text: string, what: string): JsonObject {
  try {
    return parseJsonObject(text, what);
  } catch (error) {
    throw new WalletError('DecodingException', messageOf(error));
  }
}

/** An object is JSON text in a query, and itself in a request object. */
export function optionalObject(parameters: JsonObject, name: string): JsonObject | undefined {
  const value = parameters[name];
  if (value === undefined || isObject(value)) return value;
  return decodeObject(requiredText(parameters, name), `The request's ${name}`);
}
