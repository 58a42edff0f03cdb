// RFC 8949 §3.4.5.1: tag 24, by which ISO/IEC 18013-5 carries whatever is hashed or signed. It names these `…Bytes`.
import { encodeCbor, expectBytes, Tag, untag } from '../../base/cbor.ts';
import { coseTag } from '../../crypto/cose.ts';

export const embed = (cbor: Uint8Array) => new Tag(cbor, coseTag.embedded);

export const embeddedIn = (value: unknown, what: string) => expectBytes(untag(value, coseTag.embedded), what);

export const encodeEmbedded = (cbor: Uint8Array) => encodeCbor(embed(cbor));
