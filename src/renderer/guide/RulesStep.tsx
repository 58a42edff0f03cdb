import { useState, type ComponentType } from 'react';
import type { DraftProps, Policy } from '../policy/draft.ts';
import { PassFit } from '../policy/PassFit.tsx';
import { presetNames } from '../policy/presets.ts';
import { PresetTicks } from '../policy/PresetTicks.tsx';
import { call, useAction, useQuery } from '../station/index.ts';
import { Button, Card, Columns, ErrorNotice, Form, NumberField, Select, Switch, type Option } from '../ui/index.ts';
import { jobs, policyFor, type JobName } from './jobs.ts';
import { personClaims } from './person-claim.ts';

const periods: Option<NonNullable<Policy['reentryPer']> | 'once'>[] = [
  { value: 'day', label: 'Once a day' },
  { value: 'week', label: 'Once a week' },
  { value: 'month', label: 'Once a month' },
  { value: 'once', label: 'Once only' },
];

function Period({ draft: { reentryPer, reentryHours, dayEndsAt, weekStartsOn = 'monday' }, change }: DraftProps) {
  const hints = {
    day: `The day ends at ${dayEndsAt ?? 'midnight'}.`,
    week: `The week starts on ${weekStartsOn.replace(/^./, (first) => first.toUpperCase())}.`,
    month: 'By the calendar.',
  };
  return (
    <Select
      label="Each person may come"
      hint={reentryPer && hints[reentryPer]}
      options={reentryHours ? [{ value: '', label: `Once in ${reentryHours} hours` }, ...periods] : periods}
      value={reentryPer ?? (reentryHours ? '' : 'once')}
      onChange={(period) =>
        period && change({ reentryPer: period === 'once' ? undefined : period, reentryHours: undefined })
      }
    />
  );
}

const EventRules = ({ draft, change }: DraftProps) => (
  <>
    <Columns>
      <Period draft={draft} change={change} />
      <NumberField
        label="Most people inside at once"
        placeholder="No limit"
        min={1}
        value={draft.capacity}
        onChange={(capacity) => change({ capacity })}
      />
    </Columns>
    <Switch
      label="Whoever is scanned out may come back in"
      checked={draft.reentryAfterExit ?? false}
      onChange={(on) => change({ reentryAfterExit: on || undefined })}
    />
  </>
);

function DeskRules({ draft, change }: DraftProps) {
  const { reentryBy = '' } = draft;
  const known = { [reentryBy]: reentryBy, '': 'The pass or ID itself', ...personClaims };
  return (
    <Columns>
      <Period draft={draft} change={change} />
      <Select
        label="Know a person again by"
        hint={
          reentryBy
            ? 'A second pass or download with this number is the same person.'
            : 'Somebody with two passes, or two downloads of an ID, is served twice.'
        }
        options={Object.entries(known).map(([value, label]) => ({ value, label }))}
        value={reentryBy}
        onChange={(claim) => change({ reentryBy: claim || undefined })}
      />
    </Columns>
  );
}

const AgeRules = ({ draft, change }: DraftProps) => (
  <Columns>
    <NumberField
      label="Minimum age"
      required
      min={1}
      value={draft.minimumAge}
      onChange={(minimumAge) => change({ minimumAge })}
    />
    <Select
      label="A code with no photo"
      hint="It could be anyone’s, unless a wallet app proves whose it is."
      options={[
        { value: 'review', label: 'Ask the attendant' },
        { value: 'reject', label: 'Reject' },
      ]}
      value={draft.noPhoto ?? 'review'}
      onChange={(noPhoto) => change({ noPhoto })}
    />
  </Columns>
);

const IdRules = () => (
  <p>The door shows each visitor’s photo and name, and waits for the attendant to accept or reject.</p>
);

const questions: Record<JobName, ComponentType<DraftProps>> = {
  event: EventRules,
  desk: DeskRules,
  age: AgeRules,
  id: IdRules,
};

interface RulesStepProps {
  job: JobName;
  /** What the earlier steps have found out. */
  learnt: (policy: Policy) => Partial<Policy>;
  onDone: () => void;
}

export function RulesStep({ job, learnt, onDone }: RulesStepProps) {
  const { data, error } = useQuery('policy.get');
  const [changes, setChanges] = useState<Partial<Policy>>({});
  const save = useAction((policy: Policy) => call('policy.set', { policy }).then(onDone));
  if (!data) return <ErrorNotice error={error} />;
  const draft = { ...policyFor(job, { ...data.policy, ...learnt(data.policy) }), ...changes };
  const editing = { draft, change: (more: Partial<Policy>) => setChanges({ ...changes, ...more }) };
  const Questions = questions[job];
  return (
    <Card>
      <Form onSubmit={() => save.run(draft)}>
        <Questions {...editing} />
        <PresetTicks legend="Also" names={presetNames.filter((name) => name !== jobs[job].preset)} {...editing} />
        <PassFit draft={draft} />
        <ErrorNotice error={save.error} />
        <Button type="submit" variant="primary" busy={save.busy}>
          Use these rules
        </Button>
      </Form>
    </Card>
  );
}
