import { Problem } from '../../base/problem.ts';

/** The error codes of RFC 6749, RFC 6750 and OpenID4VCI 1.0 §8.3.1. */
type RefusalCode =
  | 'invalid_request'
  | 'unsupported_response_type'
  | 'access_denied'
  | 'invalid_grant'
  | 'unsupported_grant_type'
  | 'invalid_token'
  | 'invalid_credential_request'
  | 'unknown_credential_configuration'
  | 'credential_request_denied'
  | 'invalid_proof'
  | 'invalid_nonce';

/** What a wallet is told. Any other error stays inside the station. */
export class Refusal extends Problem<RefusalCode> {
  override name = 'Refusal';
}
