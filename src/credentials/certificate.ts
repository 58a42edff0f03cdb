import { X509Certificate } from 'node:crypto';
import { readDer, type DerItem } from '../encoding/der.ts';
import { isProblem, malformed } from '../encoding/problem.ts';
import { keyFromDer, type PublicKey } from '../encoding/public-key.ts';

export interface Certificate {
  x509: X509Certificate;
  key: PublicKey;
  /** The subject's common name, or its whole name on one line. */
  name: string;
  notBefore: Date;
  notAfter: Date;
  /** How many authorities may stand between it and a signer; undefined when it is no authority. */
  authorityDepth: number | undefined;
  /** Has a critical extension that is not applied here, such as name constraints. */
  hasUnknownRestriction: boolean;
}

const tags = { boolean: 0x01, integer: 0x02, extensions: 0xa3 };
const basicConstraints = '551d13';
/** Beside that one: key usages, alternative names, policies and key identifiers. `x509.ca` reads an authority's key usage. */
const understood = new Set([basicConstraints, '551d0f', '551d25', '551d11', '551d12', '551d20', '551d0e', '551d23']);

const inside = (item: DerItem | undefined) => (item ? readDer(item.content) : []);

/** Node exposes neither path length nor criticality. */
function extensionsOf(der: Buffer) {
  const [toBeSigned] = inside(readDer(der)[0]);
  const [list] = inside(inside(toBeSigned).find(({ tag }) => tag === tags.extensions));
  return inside(list).map((extension) => {
    const parts = inside(extension);
    const critical = parts.some(({ tag, content }) => tag === tags.boolean && content[0] !== 0);
    return { oid: parts[0]?.content.toString('hex') ?? '', critical, value: () => inside(parts.at(-1))[0] };
  });
}

function describe(x509: X509Certificate): Certificate {
  const extensions = extensionsOf(x509.raw);
  const constraints = inside(extensions.find(({ oid }) => oid === basicConstraints)?.value());
  const pathLength = constraints.find(({ tag }) => tag === tags.integer)?.content;
  // Node gives no subject at all for an empty name.
  const subject = (x509.subject as string | undefined) ?? '';
  return {
    x509,
    key: keyFromDer(x509.raw, () => x509.publicKey),
    name: /^CN=(.*)$/m.exec(subject)?.[1] ?? subject.replaceAll('\n', ', '),
    notBefore: new Date(x509.validFrom),
    notAfter: new Date(x509.validTo),
    authorityDepth: x509.ca ? (pathLength?.length === 1 ? pathLength[0] : Infinity) : undefined,
    hasUnknownRestriction: extensions.some(({ oid, critical }) => critical && !understood.has(oid)),
  };
}

export function parseCertificate(pemOrDer: string | Uint8Array): Certificate {
  try {
    return describe(new X509Certificate(pemOrDer));
  } catch (error) {
    throw isProblem(error) ? error : malformed('The certificate is damaged.');
  }
}
