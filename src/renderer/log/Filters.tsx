import { Columns, Select, TextField } from '../ui/index.ts';
import { useTopic } from '../station/index.ts';
import { decisions, reasonInWords, type Filter } from './words.tsx';

/** The form's fields; empty means any. */
export interface FilterForm {
  search: string;
  period: '' | 'today' | 'week' | 'between';
  from: string;
  to: string;
  show: '' | keyof typeof decisions | 'attendant' | 'operator';
  channel: '' | NonNullable<Filter['channel']>;
  issuer: string;
  reason: string;
}

export const noFilter: FilterForm = {
  search: '',
  period: '',
  from: '',
  to: '',
  show: '',
  channel: '',
  issuer: '',
  reason: '',
};

function midnight(daysAgo: number): string {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() - daysAgo).toISOString();
}

const instant = (local: string) => (Number.isNaN(Date.parse(local)) ? undefined : new Date(local).toISOString());

export function toFilter({ search, period, from, to, show, channel, issuer, reason }: FilterForm): Filter {
  const periods = {
    '': {},
    today: { from: midnight(0) },
    week: { from: midnight(6) },
    between: { from: instant(from), to: instant(to) },
  };
  return {
    ...periods[period],
    ...(show === 'attendant' || show === 'operator' ? { kind: show } : { decision: show || undefined }),
    channel: channel || undefined,
    issuer: issuer || undefined,
    reason: reason || undefined,
    search: search.trim() || undefined,
  };
}

interface FiltersProps {
  form: FilterForm;
  onChange: (form: FilterForm) => void;
  /** Those on the page. */
  issuers: string[];
  issuerNames: Map<string, string>;
  reasonCodes: string[];
}

export function Filters({ form, onChange, issuers, issuerNames, reasonCodes }: FiltersProps) {
  const channelLabels = useTopic('channelLabels');
  const field = <Name extends keyof FilterForm>(name: Name) => ({
    value: form[name],
    onChange: (value: FilterForm[Name]) => onChange({ ...form, [name]: value }),
  });
  const any = { value: '', label: 'Any' } as const;
  const codes = [...new Set([form.reason, ...reasonCodes])].filter(Boolean).sort();
  // An issuer with several identifiers is offered under those in sight, or else under its first.
  const inSight = [...new Set([form.issuer, ...issuers])].filter(Boolean);
  const others = [...Map.groupBy(issuerNames, ([, name]) => name).values()]
    .filter((known) => !known.some(([issuer]) => inSight.includes(issuer)))
    .flatMap(([first]) => first?.[0] ?? []);
  const issuerOptions = [...inSight, ...others].map((value) => ({ value, label: issuerNames.get(value) ?? value }));
  return (
    <Columns min={8}>
      <TextField label="Search" type="search" maxLength={500} {...field('search')} />
      <Select
        label="Time"
        {...field('period')}
        options={[
          any,
          { value: 'today', label: 'Today' },
          { value: 'week', label: 'Last 7 days' },
          { value: 'between', label: 'Between…' },
        ]}
      />
      <Select
        label="Decision"
        {...field('show')}
        options={[
          any,
          ...(['accept', 'reject', 'review'] as const).map((value) => ({ value, label: decisions[value].label })),
          { value: 'attendant', label: 'By the attendant' },
          { value: 'operator', label: 'Operator actions' },
        ]}
      />
      <Select
        label="Came by"
        {...field('channel')}
        options={[
          any,
          ...Object.entries(channelLabels ?? {}).map(([value, label]) => ({
            value: value as NonNullable<Filter['channel']>,
            label,
          })),
        ]}
      />
      <Select label="Issuer" {...field('issuer')} options={[any, ...issuerOptions]} />
      <Select
        label="Reason"
        {...field('reason')}
        options={[any, ...codes.map((value) => ({ value, label: reasonInWords(value) }))]}
      />
      {form.period === 'between' && (
        <div className="log-between">
          <TextField label="From" type="datetime-local" {...field('from')} />
          <TextField label="Until" type="datetime-local" {...field('to')} />
        </div>
      )}
    </Columns>
  );
}
