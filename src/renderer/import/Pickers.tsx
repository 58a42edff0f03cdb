import { Columns, NumberField, Select, toggled } from '../ui/index.ts';
import { columnOptions, type ImportOptions, type PickerProps } from './options.ts';
import './import.css';

type Field = keyof NonNullable<ImportOptions['fields']>;

const encodings = {
  'windows-1252': 'Western',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1256': 'Arabic',
  shift_jis: 'Japanese',
  gb18030: 'Chinese',
  'euc-kr': 'Korean',
};

const fieldTitles: [Field, string][] = [
  ['fullName', 'Name'],
  ['firstName', 'First name'],
  ['lastName', 'Last name'],
  ['id', 'ID or number'],
  ['email', 'E-mail'],
  ['dateOfBirth', 'Date of birth'],
  ['ticketType', 'Ticket type'],
  ['face', 'Photo'],
];

/** Choices of columns and lines hold for one table only. */
const anotherTable = { fields: undefined, extras: undefined, take: undefined };

export function SheetPicker({ file, change }: PickerProps) {
  if (file.sheets.length < 2) return null;
  return (
    <Select
      label="Sheet"
      value={file.sheet ?? ''}
      options={file.sheets.map((sheet) => ({ value: sheet, label: sheet }))}
      onChange={(sheet) => change({ ...anotherTable, sheet, headingLine: undefined })}
    />
  );
}

export function EncodingPicker({ file: { encoding }, change }: PickerProps) {
  if (/^(utf|xlsx|ods)/.test(encoding)) return null;
  return (
    <Select
      label="Encoding"
      value={encoding}
      options={Object.entries({ [encoding]: encoding, ...encodings }).map(([value, label]) => ({ value, label }))}
      onChange={(encoding) => change({ encoding })}
    />
  );
}

export function ColumnPickers({ file, options, change, without = [] }: PickerProps & { without?: Field[] }) {
  const read = (field: Field) => file.columns.find((column) => column.field === field)?.letter;
  const chosen = (field: Field) => options.fields?.[field] ?? read(field) ?? (field === 'fullName' ? read('name') : '');
  return (
    <Columns min={9}>
      {fieldTitles
        .filter(([field]) => !without.includes(field))
        .map(([field, title]) => (
          <Select
            key={field}
            label={title}
            value={chosen(field) ?? ''}
            options={[{ value: '', label: 'None' }, ...columnOptions(file)]}
            onChange={(letter) => change({ fields: { ...options.fields, [field]: letter } })}
          />
        ))}
      <NumberField
        label="Line of headings"
        min={0}
        placeholder={file.headingLine ? String(file.headingLine) : 'None'}
        value={options.headingLine}
        onChange={(headingLine) => change({ ...anotherTable, headingLine })}
      />
    </Columns>
  );
}

export function ExtraPicker({ file, options: { extras }, change, legend }: PickerProps & { legend: string }) {
  const spare = file.columns.filter(({ heading, field, use }) => heading && !field && use !== 'status');
  if (!spare.length) return null;
  return (
    <fieldset className="import-extras">
      <legend>{legend}</legend>
      {spare.map(({ letter, heading }) => (
        <label key={letter}>
          <input
            type="checkbox"
            checked={extras?.includes(letter) ?? false}
            onChange={({ target }) => change({ extras: toggled(extras, letter, target.checked) })}
          />
          <bdi>{heading}</bdi>
        </label>
      ))}
    </fieldset>
  );
}
