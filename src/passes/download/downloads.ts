import { jwksOf } from '../issuer/issuer.ts';
import { createIssuance } from './issuance.ts';
import { issuerMetadata, serverMetadata } from './metadata.ts';
import { serveStatusLists } from './status-lists.ts';
import { hostnameOf, isLoopback } from '../../protocols/openid4vp/address.ts';
import type { PassService, OfferRequest } from '../service.ts';
import type { Runtime } from '../../runtime/runtime.ts';

export { readAuthorizationRequest } from '../../protocols/openid4vci/authorization.ts';
export { issuancePaths } from './metadata.ts';
export { Refusal } from '../../protocols/openid4vci/refusal.ts';

/** Where wallets reach the station. */
export interface WalletAddress {
  /** Undefined while only loopback is open. */
  publicUrl(): string | undefined;
  localUrl(): Promise<string>;
}

/** Hands passes to wallets by OpenID4VCI. */
export function openDownloads(
  core: Runtime,
  service: PassService,
  listener: WalletAddress,
  onDownloaded: (id: string) => void,
) {
  const baseUrl = async () => listener.publicUrl() ?? listener.localUrl();
  // A pass outlives the type that it was issued under.
  const types = () => [...service.register.rows.types(), ...service.types.all()];
  const statusListAt = serveStatusLists(service.revocations, core.clock);

  return {
    ...createIssuance({
      clock: core.clock,
      issuer: service.issuer,
      redeem: service.redeem,
      usablePass(id) {
        const pass = service.register.find(id);
        return pass?.state === 'valid' ? pass : undefined;
      },
      onDownload({ id }, format) {
        core.log.append({ kind: 'system', action: 'pass-downloaded', details: { pass: id, format } });
        onDownloaded(id);
      },
    }),
    baseUrl,
    issuerMetadata: async () => issuerMetadata(await baseUrl(), service.name(), types()),
    serverMetadata: async () => serverMetadata(await baseUrl()),
    keys: () => jwksOf(service.issuer()),
    statusList: async (path: string) => statusListAt(await baseUrl(), path),
    offer: async (request: OfferRequest) => ({
      ...service.offer(request, await baseUrl()),
      /** False until the operator has given the station an address. */
      scannable: listener.publicUrl() !== undefined,
      /** True when no phone can reach the station. */
      localOnly: isLoopback(hostnameOf(await baseUrl())),
    }),
  };
}
