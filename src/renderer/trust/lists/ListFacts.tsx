import { Facts, formatDateTime } from '../../ui/index.ts';
import { TermsLink, typesInWords, type Source } from './words.tsx';

export function ListFacts({ source }: { source: Source }) {
  const { provider, types, sequence, issuedAt, url, terms, signer, skipped, origin } = source;
  return (
    <Facts
      items={[
        ['Published by', <bdi>{provider}</bdi>],
        ['Trusted for', typesInWords(types)],
        ['Edition', `${sequence === undefined ? '' : `Number ${sequence}, `}${formatDateTime(issuedAt)}`],
        ['Renewed from', url ? <code className="issuer-id">{url}</code> : 'A newer file or trust pack'],
        ['Terms of use', terms && <TermsLink url={terms} />],
        ['Signer’s fingerprint', <code className="fingerprint">{signer}</code>],
        ['Left out', skipped > 0 && `${skipped} that cannot be used`],
        ['From the pack of', origin && <code className="fingerprint">{origin}</code>],
      ]}
    />
  );
}
