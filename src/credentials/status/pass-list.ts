// A station's status list has one name, `urn:lintel:ID` (`#vc` for the W3C form), and any number of web addresses.
// Printed codes carry the name. Downloads carry an address, because wallets fetch the list.

export const passListPath = '/issuer/status';

/** Token Status List, and Bitstring Status List secured as a JWT or as JSON-LD. */
export type PassListForm = 'token' | 'jwt' | 'ld';

const namePrefix = 'urn:lintel:';
const address = /^https?:\/\/[^?#]+\/issuer\/status\/lintel-([\da-f]{10}(?:-[\da-z]+)?)\/(token|jwt|ld)$/;

/** Where the station at `baseUrl` serves the list of that name. */
export const passListAddress = (baseUrl: string, name: string, form: PassListForm) =>
  `${baseUrl}${passListPath}/lintel-${name.slice(namePrefix.length).replace(/#.*/, '')}/${form}`;

/** The name of the station's list that `url` stands for, if it does. It says nothing of whose list that is. */
export function passListName(url: string): string | undefined {
  if (url.startsWith(namePrefix)) return url;
  const [, id, form] = address.exec(url) ?? [];
  return id && `${namePrefix}${id}${form === 'token' ? '' : '#vc'}`;
}
