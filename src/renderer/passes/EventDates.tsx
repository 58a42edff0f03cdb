import { Columns, TextField } from '../ui/index.ts';

interface Dates {
  validFrom?: string;
  validUntil?: string;
}

const labels = { validFrom: 'First day', validUntil: 'Last day' };

/** A pass type from a file may give a time of day too. */
export const EventDates = ({ dates, onChange }: { dates: Dates; onChange: (changes: Dates) => void }) => (
  <Columns min={9}>
    {(['validFrom', 'validUntil'] as const).map((name) => (
      <TextField
        key={name}
        label={`${labels[name]} (optional)`}
        type={dates[name]?.includes('T') ? 'datetime-local' : 'date'}
        value={dates[name] ?? ''}
        onChange={(date) => onChange({ [name]: date || undefined })}
      />
    ))}
  </Columns>
);
