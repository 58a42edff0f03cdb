import { jwksOf } from '../issuer/issuer.ts';
import { createIssuance } from './issuance.ts';
import { issuerMetadata, serverMetadata } from './metadata.ts';
import { hostnameOf, isLoopback } from '../../protocols/openid4vp/address.ts';
import type { Core } from '../../station/core.ts';
import type { Online } from '../../channels/online/online.ts';
import type { Desk, OfferRequest } from '../issuing.ts';

export { readAuthorizationRequest } from '../../protocols/openid4vci/authorization.ts';
export { issuancePaths } from './metadata.ts';
export { Refusal } from '../../protocols/openid4vci/refusal.ts';

/** Hands passes to wallets by OpenID4VCI, at the address that the Online channel has. */
export function openDownloads(core: Core, desk: Desk, online: Online, onDownloaded: (id: string) => void) {
  const baseUrl = async () => online.publicUrl() ?? online.localUrl();
  // A pass outlives the type that it was issued under.
  const types = () => [...desk.register.rows.types(), ...desk.types.all()];

  return {
    ...createIssuance({
      clock: core.clock,
      issuer: desk.issuer,
      redeem: desk.redeem,
      usablePass(id) {
        const pass = desk.register.find(id);
        return pass?.state === 'valid' ? pass : undefined;
      },
      onDownload({ id }, format) {
        core.log.append({ kind: 'system', action: 'pass-downloaded', details: { pass: id, format } });
        onDownloaded(id);
      },
    }),
    baseUrl,
    issuerMetadata: async () => issuerMetadata(await baseUrl(), desk.name(), types()),
    serverMetadata: async () => serverMetadata(await baseUrl()),
    keys: () => jwksOf(desk.issuer()),
    offer: async (request: OfferRequest) => ({
      ...desk.offer(request, await baseUrl()),
      /** False until the operator has given the station an address. */
      scannable: online.publicUrl() !== undefined,
      /** True when no phone can reach the station. */
      localOnly: isLoopback(hostnameOf(await baseUrl())),
    }),
  };
}
