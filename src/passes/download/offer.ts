import { randomBytes, randomInt } from 'node:crypto';
import { sha256 } from '../../base/bytes.ts';
import { normalizeCrockford } from '../../base/crockford.ts';
import { preAuthorizedGrant } from '../../protocols/openid4vci/authorization.ts';

/** `pre-authorized`: the QR code is the secret. `sign-in`: the QR code is public, and the visitor types a code. */
export const downloadFlows = ['pre-authorized', 'sign-in'] as const;
export type DownloadFlow = (typeof downloadFlows)[number];

/** Crockford's Base32: no letter that is mistaken for a digit. */
const deskAlphabet = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const deskGroup = () => Array.from({ length: 5 }, () => deskAlphabet.charAt(randomInt(deskAlphabet.length))).join('');

/** What is stored of a code. It covers the flow, so that a code of one flow is useless in the other. */
export const hashOfCode = (flow: DownloadFlow, code: string) =>
  sha256(`${flow} ${flow === 'sign-in' ? normalizeCrockford(code) : code}`);

/** `uri` is the text of the QR code, and `code` the one-time secret. */
export function createOffer(baseUrl: string, configuration: string, flow: DownloadFlow) {
  const code = flow === 'sign-in' ? `${deskGroup()}-${deskGroup()}` : randomBytes(24).toString('base64url');
  const offer = {
    credential_issuer: baseUrl,
    credential_configuration_ids: [configuration],
    grants: flow === 'sign-in' ? { authorization_code: {} } : { [preAuthorizedGrant]: { 'pre-authorized_code': code } },
  };
  return { code, uri: `openid-credential-offer://?credential_offer=${encodeURIComponent(JSON.stringify(offer))}` };
}
