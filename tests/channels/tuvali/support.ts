import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { SignJWT } from 'jose';

/** An issuer made of `jose` alone. Its photo is noise, so that gzip leaves the transfer long. */
export function jwtIssuer() {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  return {
    keyFile: Buffer.from(JSON.stringify(publicKey.export({ format: 'jwk' }))),
    sign(photoBytes = 0) {
      const vc = {
        '@context': ['https://www.w3.org/2018/credentials/v1'],
        type: ['VerifiableCredential', 'Ticket'],
        credentialSubject: { fullName: 'Amara Okafor', scan: randomBytes(photoBytes).toString('base64') },
      };
      return new SignJWT({ vc })
        .setProtectedHeader({ alg: 'EdDSA' })
        .setIssuer('https://issuer.example')
        .sign(privateKey);
    },
  };
}

export function altered(jwt) {
  const [header, payload, signature] = jwt.split('.');
  const changed = Buffer.from(Buffer.from(payload, 'base64url').toString().replace('Amara', 'Tamar'));
  return [header, changed.toString('base64url'), signature].join('.');
}
