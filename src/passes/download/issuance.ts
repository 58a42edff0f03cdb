// The issuer's side of OpenID4VCI, with no HTTP and no storage in it.
import type { JsonObject } from '../../base/json.ts';
import { signCredential, type CredentialFormat } from '../issuer/credential.ts';
import type { Issuer } from '../issuer/issuer.ts';
import type { Pass } from '../pass.ts';
import {
  continues,
  preAuthorizedGrant,
  redirectWithCode,
  type AuthorizationRequest,
  type Parameters,
} from '../../protocols/openid4vci/authorization.ts';
import { requestedFormat, verifyProof } from './credential-request.ts';
import type { DownloadFlow } from './offer.ts';
import { issuerOfDownload } from './status-lists.ts';
import { Refusal } from '../../protocols/openid4vci/refusal.ts';
import { createTickets } from '../../protocols/openid4vci/tickets.ts';

export interface PassSource {
  clock: () => Date;
  issuer: () => Issuer;
  /** Spends a one-time code, and gives the id of its pass. */
  redeem: (flow: DownloadFlow, code: string) => string | undefined;
  /** Undefined for a pass that is revoked or has expired. */
  usablePass: (id: string) => Pass | undefined;
  /** Called before the credential leaves. If it throws, the credential does not. */
  onDownload: (pass: Pass, format: CredentialFormat) => void;
}

/** Each `baseUrl` is the station's address as wallets know it, which is also its name as an issuer. */
export function createIssuance({ clock, issuer, redeem, usablePass, onDownload }: PassSource) {
  const signIns = createTickets<{ passId: string; request: AuthorizationRequest }>(60, clock);
  const accessTokens = createTickets<string>(300, clock);
  const nonces = createTickets<true>(300, clock);

  function grantedPass(form: Parameters): string | undefined {
    if (form.grant_type === preAuthorizedGrant) return redeem('pre-authorized', form['pre-authorized_code'] ?? '');
    if (form.grant_type !== 'authorization_code') {
      throw new Refusal('unsupported_grant_type', 'The grant must be a pre-authorized code or an authorization code.');
    }
    const signIn = signIns.take(form.code);
    if (signIn && !continues(signIn.request, form)) {
      throw new Refusal('invalid_grant', 'The code_verifier, redirect_uri or client_id is not that of the sign-in.');
    }
    return signIn?.passId;
  }

  return {
    /** Gives the address that takes the visitor back to the wallet. */
    signIn(request: AuthorizationRequest, deskCode: string, baseUrl: string): string {
      const passId = redeem('sign-in', deskCode);
      if (!passId)
        throw new Refusal('access_denied', 'That code is wrong, used or expired. Ask at the desk for a new one.');
      return redirectWithCode(request, signIns.issue({ passId, request }), baseUrl);
    },

    token(form: Parameters): JsonObject {
      const passId = grantedPass(form);
      if (!passId)
        throw new Refusal('invalid_grant', 'The code is wrong, used or expired. Ask at the desk for a new one.');
      return {
        access_token: accessTokens.issue(passId),
        token_type: 'Bearer',
        expires_in: accessTokens.lifeSeconds,
        // Draft 13 has no nonce endpoint.
        c_nonce: nonces.issue(true),
        c_nonce_expires_in: nonces.lifeSeconds,
      };
    },

    nonce: (): JsonObject => ({ c_nonce: nonces.issue(true) }),

    async credential(accessToken: string | undefined, request: JsonObject, baseUrl: string): Promise<JsonObject> {
      const passId = accessTokens.peek(accessToken);
      if (!passId) throw new Refusal('invalid_token', 'The access token is wrong, used or expired.');
      const pass = usablePass(passId);
      if (!pass) throw new Refusal('credential_request_denied', 'This pass is revoked or has expired.');
      const format = requestedFormat(request, pass.type.id);
      const { holder, nonce } = verifyProof(request, baseUrl, format);
      if (!nonces.take(nonce)) throw new Refusal('invalid_nonce', "The proof's nonce is wrong, used or expired.");
      // Spent only now, so that a wallet can try again with a fresh nonce, and before anything is awaited.
      accessTokens.take(accessToken);
      const credential = await signCredential(issuerOfDownload(issuer(), baseUrl, format), pass, format, holder);
      onDownload(pass, format);
      return request.credential_configuration_id === undefined ? { credential } : { credentials: [{ credential }] };
    },
  };
}
