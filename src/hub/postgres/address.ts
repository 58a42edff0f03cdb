import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { excerpt, Problem } from '../../base/problem.ts';

/** As in libpq, but for `prefer` and `allow`, which would let the network turn the encryption off. */
const sslMode = z.enum(['disable', 'require', 'verify-ca', 'verify-full']);

export const addressSchema = z.object({
  host: z.string(),
  port: z.int(),
  database: z.string(),
  user: z.string(),
  password: z.string().optional(),
  sslMode,
  /** PEM. Without it, the certificate must come from a public authority. */
  certificate: z.string().optional(),
});

export type HubAddress = z.infer<typeof addressSchema>;

const bad = (message: string) => new Problem('bad-hub-address', message);

function readUrl(text: string) {
  try {
    const url = new URL(text.trim());
    if (!/^postgres(ql)?:$/.test(url.protocol) || !url.hostname || url.hash) return undefined;
    const [user = '', password, database] = [url.username, url.password, url.pathname.slice(1)].map(decodeURIComponent);
    return { url, user, password, database };
  } catch {
    return undefined;
  }
}

function readCertificateFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    throw bad(`The hub's certificate ${excerpt(path, 200)} cannot be read.`);
  }
}

/** One certificate in DER, as Windows exports it, or any number in PEM. */
function asPem(file: Buffer): string {
  // Without its zero bytes, ASCII that was saved as UTF-16 is ASCII again.
  const text = file
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/\s*[\r\n]\s*/g, '\n');
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [file];
  try {
    return certificates.map((certificate) => new X509Certificate(certificate).toString()).join('');
  } catch {
    throw bad("The file given as the hub's certificate holds no certificate, in PEM or DER.");
  }
}

/** No message repeats the text, since it may hold the password. */
export function parseHubAddress(text: string, given: { password?: string; certificate?: Buffer } = {}): HubAddress {
  const read = readUrl(text);
  if (!read?.user || !read.database) {
    throw bad(
      "The hub's address has the form postgres://USER:PASSWORD@HOST:PORT/DATABASE. In a password, write / as %2F, # as %23, ? as %3F and % as %25.",
    );
  }
  const { url, user, database } = read;
  const unknown = [...url.searchParams.keys()].find((name) => name !== 'sslmode' && name !== 'sslrootcert');
  if (unknown !== undefined)
    throw bad(`The hub's address takes sslmode and sslrootcert, and not ${excerpt(unknown, 30)}.`);

  const host = url.hostname.replace(/^\[|\]$/g, '');
  const rootFile = url.searchParams.get('sslrootcert');
  const file = given.certificate ?? (rootFile && rootFile !== 'system' ? readCertificateFile(rootFile) : undefined);
  const certificate = file && asPem(file);
  const onThisMachine = /^(localhost|::1|127(\.\d+){3})$/.test(host) && !certificate;
  const mode = sslMode.safeParse(url.searchParams.get('sslmode') ?? (onThisMachine ? 'disable' : 'verify-full')).data;
  if (!mode) throw bad('sslmode is one of verify-full, verify-ca, require and disable.');
  if (mode === 'verify-ca' && !certificate) throw bad("sslmode=verify-ca needs the hub's certificate, as sslrootcert.");
  const password = read.password === '' ? given.password : read.password;
  return { host, port: Number(url.port || 5432), database, user, password, sslMode: mode, certificate };
}

/** Without the password: fit for a screen or the log. */
export const describeAddress = ({ user, host, port, database }: HubAddress) =>
  `postgres://${user}@${host.includes(':') ? `[${host}]` : host}:${port}/${database}`;
