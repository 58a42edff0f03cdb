// The SessionTranscript that an mdoc's device proof covers: what binds it to one request.
import { isUtf8 } from 'node:buffer';
import { sha256 } from '../../base/bytes.ts';
import { encodeCbor } from '../../base/cbor.ts';

interface Handover {
  clientId: string;
  responseUri: string;
  nonce: string;
}

const digest = (items: unknown[]) => sha256(encodeCbor(items));

/** ISO 18013-7 Annex B, to which drafts 21 and 23 defer. */
export const draftTranscript = ({ clientId, responseUri, nonce }: Handover, walletNonce: string) =>
  encodeCbor([null, null, [digest([clientId, walletNonce]), digest([responseUri, walletNonce]), nonce]]);

/** OpenID4VP 1.0 §B.2.6.1. `thumbprint` is that of the verifier's encryption key. */
export const finalTranscript = ({ clientId, responseUri, nonce }: Handover, thumbprint: Uint8Array | null) =>
  encodeCbor([null, null, ['OpenID4VPHandover', digest([clientId, nonce, thumbprint, responseUri])]]);

/** ISO puts the base64url of the wallet's nonce in `apu`. Inji and some EUDI builds put the nonce itself there. */
export function walletNoncesIn(apu: string): string[] {
  const decoded = Buffer.from(apu, 'base64url');
  return isUtf8(decoded) ? [decoded.toString(), apu] : [apu];
}
