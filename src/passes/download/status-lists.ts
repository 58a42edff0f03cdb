// The status lists as wallets fetch them: the door's own, signed for the address that a download names.
import { passListAddress, type PassListForm } from '../../credentials/status/pass-list.ts';
import type { CredentialFormat } from '../issuer/credential.ts';
import type { Issuer } from '../issuer/issuer.ts';
import {
  listName,
  signBitstringJwt,
  signBitstringLinkedData,
  signListToken,
  type Revocations,
} from '../issuer/status-lists.ts';

/** A wallet reads a list with the code that reads the credential, so each format points to its own kind. */
const formFor = {
  ldp_vc: 'ld',
  jwt_vc: 'jwt',
  'sd-jwt': 'token',
  mso_mdoc: 'token',
} satisfies Record<CredentialFormat, PassListForm>;

const forms = {
  token: { mediaType: 'application/statuslist+jwt', sign: signListToken },
  jwt: { mediaType: 'application/jwt', sign: signBitstringJwt },
  ld: { mediaType: 'application/ld+json', sign: signBitstringLinkedData },
};

const servingAt = (issuer: Issuer, baseUrl: string, form: PassListForm): Issuer => ({
  ...issuer,
  listAddress: (name) => passListAddress(baseUrl, name, form),
});

/** The issuer as it signs a download, whose status entry then names an address under `baseUrl`. */
export const issuerOfDownload = (issuer: Issuer, baseUrl: string, format: CredentialFormat) =>
  servingAt(issuer, baseUrl, formFor[format]);

export interface ServedList {
  mediaType: string;
  content: string;
}

/** Gives the list at `path`, if there is one. Anyone may ask, so each is signed once for each revision. */
export function serveStatusLists({ issuer, allSeries, revokedIndexes, revision }: Revocations, clock: () => Date) {
  const signed = new Map<string, { revision: unknown; content: string }>();

  return async (baseUrl: string, path: string): Promise<ServedList | undefined> => {
    const url = baseUrl + path;
    const form = Object.values(formFor).find((form) => path.endsWith(`/${form}`));
    if (!form) return undefined;
    const series = allSeries().find((series) => passListAddress(baseUrl, listName(issuer(), series), form) === url);
    if (series === undefined) return undefined;
    const { mediaType, sign } = forms[form];
    const current = revision();
    let list = signed.get(url);
    if (!list || list.revision !== current) {
      const content = await sign(servingAt(issuer(), baseUrl, form), revokedIndexes(), clock(), series);
      signed.set(url, (list = { revision: current, content }));
    }
    return { mediaType, content: list.content };
  };
}
