import type { OutputOf } from '../../../server/console-api.ts';
import { Choices } from '../../ui/index.ts';

export type Source = OutputOf<'trust.list'>['sources'][number];
export type Entry = OutputOf<'trustSources.entries'>[number];

const typeNames = new Map([
  ['org.iso.18013.5.1.mDL', 'Driving licences'],
  ['org.iso.23220.photoid.1', 'Photo IDs'],
  ['eu.europa.ec.av.1', 'Proofs of age'],
  ['eu.europa.ec.eudi.pid.1', 'EU digital IDs'],
  ['urn:eudi:pid:*', 'EU digital IDs'],
]);

export const typesInWords = (types: string[]) =>
  [...new Set(types.map((type) => typeNames.get(type) ?? type))].join(', ');

export const entriesInWords = (count: number) => `${count} ${count === 1 ? 'entry' : 'entries'}`;

/** The address is spelt out, since the desktop app opens no other site. */
export const TermsLink = ({ url }: { url: string }) => (
  <a className="terms-link" href={url} target="_blank" rel="noreferrer">
    {url.replace('https://', '')}
  </a>
);

export function UnknownRevocation({ accepted, onChange }: { accepted: boolean; onChange: (accept: boolean) => void }) {
  return (
    <Choices
      label="The door often cannot tell whether one of these IDs has been cancelled. What then?"
      value={accepted ? 'accept' : 'check'}
      onChange={(choice) => onChange(choice === 'accept')}
      options={[
        { value: 'check', label: 'The attendant decides', hint: 'Most of these visitors will come up as a Check.' },
        {
          value: 'accept',
          label: 'Let the visitor in',
          hint: 'A cancelled ID works until it expires. A policy that rejects such IDs still does.',
        },
      ]}
    />
  );
}
