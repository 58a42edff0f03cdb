// The issuers that Inji's wallet backend offers. The list is unsigned and holds no key, so it is only a menu.
import { asList, asText, isObject, parseJsonObject, type JsonObject } from '../../../base/json.ts';
import { malformed } from '../../../base/problem.ts';
import { isFetchable } from '../../fetch.ts';
import { shownText } from '../edition.ts';
import { inEnglish } from './etsi-services.ts';

export interface MenuItem {
  id: string;
  name: string;
  /** Where its keys are looked for. */
  address: string;
}

export interface IssuerMenu {
  /** Absent for a file. */
  url?: string;
  issuers: MenuItem[];
  /** Those that are offered with no address that can be used. */
  skipped: number;
}

/** A deployment's own file may still hold `${…}` placeholders. */
const addressOf = ({ credential_issuer_host: host, wellknown_endpoint: metadata }: JsonObject) =>
  [asText(host), asText(metadata)?.replace(/\/\.well-known\/openid-credential-issuer([?].*)?/, '')].find(
    (address = '') => isFetchable(address) && !/[${}\s]/.test(address),
  );

function itemOf(issuer: JsonObject): MenuItem[] {
  const address = addressOf(issuer);
  if (!address) return [];
  const id = shownText(asText(issuer.issuer_id) ?? asText(issuer.credential_issuer) ?? '') || address;
  const names = asList(issuer.display)
    .filter(isObject)
    .map(({ language, name }) => ({ language: asText(language), text: asText(name) }));
  return [{ id, name: shownText(inEnglish(names) ?? '') || shownText(id), address }];
}

/** Mimoto's answer, or the configuration file behind it. */
export function readIssuerMenu(text: string): IssuerMenu {
  const document = parseJsonObject(text, 'The list');
  if (document.LoTE ?? document.ListAndSchemeInformation) {
    throw malformed('This list of trusted entities is not signed. Give its signed form, a JWS.');
  }
  const { issuers } = isObject(document.response) ? document.response : document;
  if (!Array.isArray(issuers)) throw malformed("The JSON document is not a wallet's list of issuers.");
  const offered = issuers
    .filter(isObject)
    .filter(({ protocol, enabled }) => protocol === 'OpenId4VCI' && (enabled === 'true' || enabled === true));
  const usable = offered.flatMap(itemOf);
  return {
    issuers: [...new Map(usable.map((item) => [item.id, item])).values()],
    skipped: offered.length - usable.length,
  };
}
