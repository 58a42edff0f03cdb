import type { JsonObject } from '../../base/json.ts';
import { signMdoc } from './formats/mdoc.ts';
import { signSdJwt } from './formats/sd-jwt.ts';
import { signJwtVc, signLinkedData } from './formats/w3c.ts';
import type { Holder } from './holder.ts';
import type { Issuer } from './issuer.ts';
import type { Pass } from '../pass.ts';

export const credentialFormats = ['ldp_vc', 'sd-jwt', 'jwt_vc', 'mso_mdoc'] as const;
export type CredentialFormat = (typeof credentialFormats)[number];

const signers = { ldp_vc: signLinkedData, 'sd-jwt': signSdJwt, jwt_vc: signJwtVc, mso_mdoc: signMdoc };

/** With `holder`, the credential is bound to that key. JSON-LD comes as an object, the rest as text. */
export async function signCredential(
  issuer: Issuer,
  pass: Pass,
  format: CredentialFormat,
  holder?: Holder,
): Promise<JsonObject | string> {
  return signers[format](issuer, pass, holder);
}

const fileNames = {
  ldp_vc: 'credential.json',
  'sd-jwt': 'credential.sd-jwt',
  jwt_vc: 'credential.jwt',
  mso_mdoc: 'credential.mdoc',
};

export async function credentialFile(issuer: Issuer, pass: Pass, format: CredentialFormat) {
  const credential = await signCredential(issuer, pass, format);
  const content = typeof credential === 'string' ? credential : `${JSON.stringify(credential, null, 2)}\n`;
  return { name: fileNames[format], content };
}
