// Whom the desktop app believes for HTTPS. Its fuses turn NODE_EXTRA_CA_CERTS off, along with NODE_OPTIONS.
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import tls from 'node:tls';
import { decodeTextFile } from '../base/bytes.ts';
import { Problem } from '../base/problem.ts';
import type { DataFolder } from '../runtime/data-folder.ts';

const pathIn = (dataDir: string) => join(dataDir, 'tls-authorities.pem');

function parsed(encoded: string | Buffer): X509Certificate[] {
  try {
    return [new X509Certificate(encoded)];
  } catch {
    return [];
  }
}

function certificatesIn(file: Buffer): X509Certificate[] {
  const bodies = [...(decodeTextFile(file) ?? '').matchAll(/-----BEGIN CERTIFICATE-----([^-]+)-----END/g)];
  return bodies.length ? bodies.flatMap(([, body = '']) => parsed(Buffer.from(body, 'base64'))) : parsed(file);
}

const imported = (dataDir: string) =>
  existsSync(pathIn(dataDir)) ? certificatesIn(readFileSync(pathIn(dataDir))) : [];

export const tlsAuthorityNames = (dataDir: string) =>
  imported(dataDir).map(({ subject, fingerprint256 }) => /^CN=(.*)$/m.exec(subject)?.[1] ?? fingerprint256);

export function applyTlsAuthorities(dataDir: string): void {
  // One that BoringSSL cannot read would fail them all.
  const added = [...tls.getCACertificates('system').flatMap(parsed), ...imported(dataDir)];
  tls.setDefaultCACertificates([...tls.getCACertificates('bundled'), ...added.map(String)]);
}

/** Replaces those that were imported before. With no file, removes them. */
export function setTlsAuthorities({ dataDir, logged }: DataFolder, file?: Buffer): void {
  const certificates = file ? certificatesIn(file) : [];
  if (file && !certificates.length) throw new Problem('bad-certificate', 'The file holds no PEM or DER certificate.');
  logged('tls-authorities-changed', { fingerprints: certificates.map(({ fingerprint256 }) => fingerprint256) }, () => {
    if (file) writeFileSync(pathIn(dataDir), certificates.join(''), { flush: true });
    else rmSync(pathIn(dataDir), { force: true });
  });
  applyTlsAuthorities(dataDir);
}
