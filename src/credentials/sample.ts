import { isPicture } from '../media/image/type.ts';
import { chainOfSigner } from '../crypto/x509/chain.ts';
import type { Presented } from './findings.ts';
import { findCredentialCode } from './input/picture.ts';
import { readPresented } from './input/presented.ts';

/** What the credentials in a sample say of their issuers. None of it is verified: it only tells where to look. */
export async function describeSample(sample: Presented) {
  const presented: Presented =
    sample.kind === 'file' && isPicture(sample.bytes)
      ? { kind: 'code', bytes: await findCredentialCode(sample.bytes) }
      : sample;
  return readPresented(presented, [])
    .flatMap(({ credentials }) => credentials)
    .map((credential) => {
      const { types, contextUrls = [], status } = credential.hints();
      return {
        issuer: credential.issuer ?? '',
        format: credential.format,
        keyIds: credential.keyIds,
        certificates: chainOfSigner(credential.certificates).map(({ x509 }) => x509.toString()),
        contextUrls,
        statusUrls: status.flatMap((entry) => (entry.kind === 'unsupported' ? [] : [entry.url])),
        listAnchors: status.flatMap((entry) =>
          'anchor' in entry && entry.anchor ? [{ url: entry.url, anchor: entry.anchor }] : [],
        ),
        types,
      };
    });
}
