import { Card, Columns, NumberField, Select, Switch, TextField, type Option } from '../ui/index.ts';
import { claimSuggestions, decisionOptions, type DraftProps, type Policy } from './draft.ts';

const periods: Option<NonNullable<Policy['reentryPer']> | 'any' | 'ever' | 'hours'>[] = [
  { value: 'any', label: 'As often as they like' },
  { value: 'ever', label: 'Once only' },
  { value: 'day', label: 'Once a day' },
  { value: 'week', label: 'Once a week' },
  { value: 'month', label: 'Once a month' },
  { value: 'hours', label: 'Once in so many hours' },
];

const weekStarts: Option<NonNullable<Policy['weekStartsOn']>>[] = [
  { value: 'monday', label: 'Monday' },
  { value: 'sunday', label: 'Sunday' },
  { value: 'saturday', label: 'Saturday' },
];

function Period({ draft: { reentry, reentryPer, reentryHours, dayEndsAt, weekStartsOn }, change }: DraftProps) {
  return (
    <>
      <Select
        label="Each person may come"
        options={periods}
        value={reentry === 'accept' ? 'any' : (reentryPer ?? (reentryHours === undefined ? 'ever' : 'hours'))}
        onChange={(period) =>
          change({
            // A limit that is accepted when broken would be no limit.
            reentry: period === 'any' ? 'accept' : reentry === 'accept' ? 'reject' : reentry,
            reentryPer: period === 'any' || period === 'ever' || period === 'hours' ? undefined : period,
            reentryHours: period === 'hours' ? 12 : undefined,
          })
        }
      />
      {reentryHours !== undefined && (
        <NumberField
          label="Hours within which a use counts"
          min={0}
          value={reentryHours || undefined}
          onChange={(hours) => change({ reentryHours: hours ?? 0 })}
        />
      )}
      {reentryPer === 'week' && (
        <Select
          label="The week starts on"
          options={weekStarts}
          value={weekStartsOn ?? 'monday'}
          onChange={(day) => change({ weekStartsOn: day })}
        />
      )}
      <TextField
        type="time"
        label="The day ends at"
        hint={`04:00 keeps a night in one day.${reentryPer ? '' : ' The head count starts again then.'}`}
        value={dayEndsAt ?? ''}
        onChange={(time) => change({ dayEndsAt: time || undefined })}
      />
    </>
  );
}

export function Reentry({ draft, change }: DraftProps) {
  const limited = draft.reentry !== 'accept';
  return (
    <Card title="How often, and how many">
      <Columns min={13}>
        <Select
          label="A second use"
          options={decisionOptions}
          value={draft.reentry}
          onChange={(reentry) => change({ reentry })}
        />
        <Period draft={draft} change={change} />
      </Columns>
      <Columns>
        <TextField
          label="Know a person again by"
          placeholder="The ticket or ID itself"
          hint="Such as idNumber. Two downloads of one ID are then one person."
          list={claimSuggestions}
          disabled={!limited}
          value={draft.reentryBy ?? ''}
          onChange={(claim) => change({ reentryBy: claim.trim() ? claim : undefined })}
        />
        <NumberField
          label="Most people inside at once"
          placeholder="No limit"
          hint="Scan people out as they leave, to make room."
          min={1}
          value={draft.capacity}
          onChange={(capacity) => change({ capacity })}
        />
      </Columns>
      <Columns>
        <Switch
          label="Whoever is scanned out may come back in"
          disabled={!limited}
          checked={draft.reentryAfterExit ?? false}
          onChange={(on) => change({ reentryAfterExit: on || undefined })}
        />
        <Switch
          label="A row of the guest list is one person"
          hint="Whichever ticket or ID they show."
          disabled={!limited}
          checked={draft.reentryByGuest ?? false}
          onChange={(on) => change({ reentryByGuest: on || undefined })}
        />
      </Columns>
    </Card>
  );
}
