import { Problem } from '../base/problem.ts';

/** The names that Inji's OpenID4VP library gives its exceptions, and one for a holder who says no or has nothing. */
type PresentationErrorCode =
  | 'DecodingException'
  | 'InvalidQueryParams'
  | 'MissingInput'
  | 'InvalidInput'
  | 'InvalidVerifier'
  | 'JWTVerification'
  | 'JsonEncodingFailed'
  | 'InterruptedIOException'
  | 'NetworkRequestFailed'
  | 'AccessDenied';

type WalletErrorCode =
  | PresentationErrorCode
  | 'InvalidOffer'
  | 'UntrustedIssuer'
  | 'DownloadRefused'
  | 'InvalidCredential'
  | 'UnknownCard'
  | 'NoCode'
  | 'WrongPassphrase'
  | 'DamagedWallet';

export class WalletError extends Problem<WalletErrorCode> {
  override name = 'WalletError';
}
