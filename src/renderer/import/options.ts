import type { InputOf, OutputOf } from '../../server/console-api.ts';

export type ImportOptions = Pick<
  InputOf<'policy.previewList'>,
  'encoding' | 'sheet' | 'headingLine' | 'fields' | 'extras' | 'take'
>;

/** What the previews of passes and of lists have in common. */
export type ReadFile = Pick<OutputOf<'policy.previewList'>, 'columns' | 'headingLine' | 'encoding' | 'sheets'> & {
  sheet?: string;
};

export interface PickerProps {
  file: ReadFile;
  options: ImportOptions;
  change: (changes: ImportOptions) => void;
}

export const spreadsheetTypes = '.csv,.tsv,.txt,.xlsx,.ods';

export const columnOptions = ({ columns }: ReadFile) =>
  columns.map(({ letter, heading }) => ({ value: letter, label: heading ? `${letter}: ${heading}` : letter }));
