import { createPrivateKey, createPublicKey, generateKeyPairSync } from 'node:crypto';
import { sha256 } from '../../base/bytes.ts';
import { toDidKey } from '../../crypto/did.ts';
import { Problem } from '../../base/problem.ts';
import { keyFromNative, toMultikey, type KeyType } from '../../crypto/public-key.ts';
import { createSignature, type Algorithm } from '../../crypto/signature.ts';
import { addressProblem, didWebOf, hostnameOf } from '../../protocols/openid4vp/address.ts';
import { didWebDocument, didWebKeyId, type Client, type RequestSigner } from '../../protocols/openid4vp/client.ts';
import type { ChannelContext } from '../../door/channel.ts';
import { dnsNamesOf, type OwnCertificate } from '../own-certificate.ts';
import type { Certificates } from './certificates.ts';
import type { ChosenWallet } from './setup.ts';

const certificateAlgorithms: Partial<Record<KeyType, Exclude<Algorithm, 'ES256K'>>> = {
  'P-256': 'ES256',
  'P-384': 'ES384',
  'P-521': 'ES512',
  Ed25519: 'EdDSA',
  RSA: 'RS256',
};

export function certificateSigner({ leaf, chain, key }: OwnCertificate): RequestSigner {
  const algorithm = certificateAlgorithms[keyFromNative(leaf.publicKey).type];
  if (!algorithm) throw new Problem('bad-certificate', "Wallets cannot check signatures by this certificate's key.");
  // HAIP §5: the trust anchor stays out of the header.
  const sent = chain.filter((certificate) => certificate === leaf || !certificate.checkIssued(certificate));
  return {
    algorithm,
    sign: (message) => createSignature(algorithm, key, message),
    header: { x5c: sent.map(({ raw }) => raw.toString('base64')) },
  };
}

/** The station as a client of wallets (OpenID4VP 1.0 §5.9). Its Ed25519 key signs requests and nothing else. */
export interface Identity {
  didWebSigner(baseUrl: string): RequestSigner;
  didDocument(baseUrl: string): ReturnType<typeof didWebDocument>;
  /** For the `jwksUri` of a wallet's entry for a pre-registered client. */
  jwks(): { keys: object[] };
  clientFor(wallet: ChosenWallet, baseUrl: string): Client;
}

/** A profile's `did:web` resolves only at an address that Inji takes. At any other, only test wallets come. */
const clientOf = ({ id, profile: { style } }: ChosenWallet, baseUrl: string) =>
  id !== 'custom' && style.client === 'did:web' && addressProblem(baseUrl, 'inji') ? 'did:key' : style.client;

export function openIdentity({ secrets }: ChannelContext, certificates: Certificates): Identity {
  function load() {
    const generate = () => generateKeyPairSync('ed25519').privateKey.export({ format: 'der', type: 'pkcs8' });
    const stored = secrets.getOrCreate('online-request-key', generate);
    const privateKey = createPrivateKey({ key: stored, format: 'der', type: 'pkcs8' });
    return { privateKey, publicKey: keyFromNative(createPublicKey(privateKey)) };
  }
  let pair: ReturnType<typeof load> | undefined;
  const keys = () => (pair ??= load());

  const signer = (kid: string): RequestSigner => ({
    algorithm: 'EdDSA',
    sign: (message) => createSignature('EdDSA', keys().privateKey, message),
    header: { kid },
  });

  function certificateClient(scheme: 'x509_san_dns' | 'x509_hash', baseUrl: string): Client {
    const certificate = certificates.get('signing');
    if (!certificate)
      throw new Problem('no-certificate', 'These wallets need an access certificate, and none is imported.');
    const host = hostnameOf(baseUrl);
    if (scheme === 'x509_san_dns' && !dnsNamesOf(certificate).includes(host)) {
      throw new Problem('bad-certificate', `The access certificate does not name ${host}.`);
    }
    const id = scheme === 'x509_hash' ? sha256(certificate.leaf.raw).toString('base64url') : host;
    return { scheme, id, signer: certificateSigner(certificate) };
  }

  return {
    didWebSigner: (baseUrl: string) => signer(didWebKeyId(didWebOf(baseUrl))),
    didDocument: (baseUrl: string) => didWebDocument(didWebOf(baseUrl), keys().publicKey),
    jwks() {
      const { jwk, thumbprint } = keys().publicKey;
      return { keys: [{ ...jwk, kid: thumbprint, use: 'sig', alg: 'EdDSA' }] };
    },
    clientFor(wallet, baseUrl) {
      const client = clientOf(wallet, baseUrl);
      if (client === 'redirect_uri') return { scheme: client };
      if (client === 'x509_san_dns' || client === 'x509_hash') return certificateClient(client, baseUrl);
      const { publicKey } = keys();
      if (client === 'pre-registered') {
        return { scheme: client, id: wallet.clientId ?? '', signer: signer(publicKey.thumbprint) };
      }
      const id = client === 'did:web' ? didWebOf(baseUrl) : toDidKey(publicKey);
      return {
        scheme: 'did',
        id,
        signer: signer(client === 'did:web' ? didWebKeyId(id) : `${id}#${toMultikey(publicKey)}`),
      };
    },
  };
}
