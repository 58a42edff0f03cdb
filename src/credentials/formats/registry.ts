import type { Format } from '../findings.ts';
import type { Bundle } from '../unverified.ts';
import { claim169 } from './claim169/format.ts';
import type { ClaimConventions, CredentialFormat } from './format.ts';
import { jwtVc } from './jwt-vc/format.ts';
import { ldp } from './ldp/format.ts';
import { mdoc } from './mdoc/format.ts';
import { sdJwt } from './sd-jwt/format.ts';

/** Readers are asked in this order. JWT VC takes any JWS, so it follows the formats that are a kind of JWS. */
export const formats: Record<Format, CredentialFormat> = {
  ldp_vc: ldp,
  'sd-jwt': sdJwt,
  jwt_vc: jwtVc,
  claim169,
  mso_mdoc: mdoc,
};

/** What the first format to recognise the input makes of it. */
export function readByFormat(read: (format: CredentialFormat) => Bundle[] | undefined): Bundle[] | undefined {
  for (const format of Object.values(formats)) {
    const bundles = read(format);
    if (bundles) return bundles;
  }
  return undefined;
}

export const claimConventionsOf = (format: Format): ClaimConventions => formats[format].claims ?? {};
