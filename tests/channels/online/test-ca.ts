import 'reflect-metadata';
import { KeyObject } from 'node:crypto';
import { request } from 'node:https';
import { isIP } from 'node:net';
import { buffer } from 'node:stream/consumers';
import * as x509 from '@peculiar/x509';

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const day = 86_400_000;

async function certify(name: string, issuer, extensions, notAfter = new Date(Date.now() + 30 * day)) {
  const keys = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const certificate = await x509.X509CertificateGenerator.create({
    subject: `CN=${name}`,
    issuer: `CN=${issuer?.name ?? name}`,
    notBefore: new Date(Date.now() - 10 * day),
    notAfter,
    signingAlgorithm: algorithm,
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    extensions,
  });
  const key = KeyObject.from(keys.privateKey);
  const keyPem = key.export({ format: 'pem', type: 'pkcs8' });
  return { name, keys, key, keyPem, pem: `${certificate.toString('pem')}\n`, der: Buffer.from(certificate.rawData) };
}

const authority = [new x509.BasicConstraintsExtension(true, undefined, true)];
export const root = await certify('Test root', undefined, authority);
export const intermediate = await certify('Test intermediate', root, authority);

export const leafFor = (host: string, notAfter?: Date) =>
  certify(
    host,
    intermediate,
    [new x509.SubjectAlternativeNameExtension([{ type: isIP(host) ? 'ip' : 'dns', value: host }])],
    notAfter,
  );

export const filesOf = (leaf) =>
  [leaf.keyPem, root.pem + leaf.pem + intermediate.pem].map((text) => Buffer.from(text).toString('base64'));

/** A phone that trusts the test root alone, and whose DNS leads every name to this port on loopback. */
export const httpsFetch = (port: number) => (url, init?) =>
  new Promise<Response>((resolve, reject) => {
    const { hostname, pathname, search } = new URL(url);
    const headers = { ...Object.fromEntries(new Headers(init?.headers)), host: hostname };
    const options = { host: '127.0.0.1', port, path: pathname + search, method: init?.method, headers, agent: false };
    request({ ...options, servername: hostname, ca: root.pem }, async (reply) => {
      resolve(new Response(await buffer(reply), { status: reply.statusCode, headers: reply.headers }));
    })
      .on('error', reject)
      .end(init?.body?.toString());
  });
