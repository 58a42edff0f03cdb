import { excerpt } from '../../base/problem.ts';

/** What a wallet posts in place of a presentation. Both members are the wallet's own words. */
export interface WalletError {
  error: string;
  description: string;
}

const meanings = new Map([
  ['access_denied', 'The visitor declined, or has no credential that this door asks for.'],
  ['vp_formats_not_supported', 'The wallet has none of the credential formats that this door asks for.'],
  ['invalid_client', 'The wallet does not trust this door.'],
  ['wallet_unavailable', 'The wallet could not be opened.'],
]);

export function describeWalletError({ error, description }: WalletError): string {
  // Inji uses one code for both, and tells them apart only in the description.
  if (error === 'access_denied' && /no matching/i.test(description)) {
    return 'The wallet has no credential that this door asks for.';
  }
  if (error === 'access_denied' && /declined/i.test(description)) return 'The visitor declined to share a credential.';
  return meanings.get(error) ?? `The wallet could not use this door's request (${excerpt(error, 50)}).`;
}
