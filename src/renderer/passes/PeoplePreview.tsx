import type { OutputOf } from '../../server/console-api.ts';
import { LeftOut, Notes } from '../import/LeftOut.tsx';
import type { PickerProps } from '../import/options.ts';
import { Notice, Table } from '../ui/index.ts';
import { passCount } from './types.ts';

type Preview = OutputOf<'passes.previewMany'>;
type Row = Preview['sample'][number];
type Detail = [header: string, read: (row: Row) => string | undefined];

const details: Detail[] = [
  ['Name', ({ person }) => person.fullName],
  ['ID', ({ person }) => person.id],
  ['Date of birth', ({ person }) => person.dateOfBirth],
  ['E-mail', ({ person }) => person.email],
];

export const signedColumns = ({ columns }: Preview) => columns.filter(({ use }) => use === 'extra');

export function PeoplePreview({ file, options, change }: PickerProps & { file: Preview }) {
  const { fileProblem, count, sample, leftOut, leftOutCount, notes } = file;
  if (fileProblem) return <Notice tone="warn">{fileProblem}</Notice>;
  const extras = signedColumns(file).map(({ heading, claim }): Detail => [heading, (row) => row.extras[claim]]);
  return (
    <>
      <section className="import-rows">
        <h3>
          {passCount(count)} to issue{count > sample.length && `, the first ${sample.length} shown`}
        </h3>
        {count > 0 && (
          <Table
            label="Passes to issue"
            rows={sample}
            rowKey={({ line }) => line}
            columns={[
              { header: 'Line', cell: ({ line }) => line },
              ...[...details, ...extras]
                .filter(([, read]) => sample.some(read))
                .map(([header, read]) => ({ header, cell: (row: Row) => <bdi>{read(row)}</bdi> })),
            ]}
          />
        )}
      </section>
      <LeftOut
        rows={leftOut.map(({ message, ...row }) => ({ ...row, cause: message }))}
        count={leftOutCount}
        options={options}
        change={change}
      />
      <Notes notes={notes} />
    </>
  );
}
