import type { JsonObject } from '../../base/json.ts';
import type { Problem } from '../../base/problem.ts';
import type { Certificate } from '../../crypto/x509/certificate.ts';
import type { Bundle, Content, Unverified } from '../unverified.ts';

/**
 * All that the rest of Lintel knows of a credential format. A format has a reader for each shape that it comes in.
 * A reader verifies nothing. It returns undefined for input of another format, and throws for its own if damaged.
 */
export interface CredentialFormat {
  fromJson?(object: JsonObject, credentialsIn: CredentialsIn): Bundle[] | undefined;
  /** A compact JWS, with whatever follows it. */
  fromJws?(token: string, credentialsIn: CredentialsIn): Bundle[] | undefined;
  /** Decoded CBOR, from a token or from a QR code. */
  fromCbor?(value: unknown): Bundle[] | undefined;
  /** Decoded CBOR that only a QR code or a file can carry. */
  fromCode?(value: unknown, code: ScannedCode): Bundle[] | undefined;
  signer?: SignerProfile;
  claims?: ClaimConventions;
}

/** Reads the credentials inside a verifiable presentation, which may be of any format. */
export type CredentialsIn = (presentation: JsonObject) => Unverified[];

export interface ScannedCode {
  /** The code as text, to keep as the credential's source. */
  source: string;
  decryptionKeys: Uint8Array[];
}

/** What a format asks of a document signer's certificate, beyond what every format does. */
export interface SignerProfile {
  /** Extended key usages. A certificate that has only such ones may not sign this format. */
  excludedPurposes: string[];
  /** Called when the path has a trust anchor above the signer. */
  problem(signer: Certificate, anchor: Certificate, content: Content): Problem | undefined;
}

/** How a door rule has to read a format's claims. */
export interface ClaimConventions {
  /** The document is a map of namespaces, and the claims are those of the primary one. */
  namespaced?: boolean;
  /** The signature does not cover the order of an array. */
  unorderedArrays?: boolean;
  /** The words for claims that are written as numbers, counted from 1. */
  enumerations?: Record<string, string[]>;
  /** `id` is the person's own number, where other formats have the holder's key. */
  idIsPersonal?: boolean;
}
