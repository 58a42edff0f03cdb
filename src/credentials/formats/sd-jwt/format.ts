// SD-JWT (RFC 9901): an issuer-signed JWT, the selective disclosures and an optional KB-JWT, joined by tildes.
import type { CredentialFormat } from '../format.ts';
import { readSdJwt } from './credential.ts';

export const sdJwt: CredentialFormat = {
  fromJws: (token) => (token.includes('~') ? [{ credentials: [readSdJwt(token)] }] : undefined),
};
