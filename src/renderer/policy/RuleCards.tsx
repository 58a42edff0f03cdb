import { Card, Checkbox, Columns, NumberField, Select, Switch, WordsField, type Option } from '../ui/index.ts';
import { Conditions } from './Conditions.tsx';
import { claimSuggestions, type DraftProps, type Policy, type PolicyView } from './draft.ts';

const decisions: Option<Policy['reentry']>[] = [
  { value: 'accept', label: 'Accept' },
  { value: 'review', label: 'Ask the attendant' },
  { value: 'reject', label: 'Reject' },
];

const toggled = (list: string[], item: string, on: boolean) =>
  on ? [...list, item] : list.filter((it) => it !== item);

export function Admission({ draft, change, issuers }: DraftProps & Pick<PolicyView, 'issuers'>) {
  const ids = [...new Set([...issuers.map(({ id }) => id), ...draft.issuers])];
  return (
    <Card title="Who may come in" description="One credential has to meet all of these. Only signed claims count.">
      <Columns>
        <WordsField
          label="Credential types"
          placeholder="Any type"
          hint="Put commas between several."
          list="type-suggestions"
          value={draft.types}
          onChange={(types) => change({ types })}
        />
        <NumberField
          label="Minimum age"
          placeholder="Any age"
          hint="From a birth date or an age claim. A date that could mean either goes to the attendant."
          min={1}
          value={draft.minimumAge}
          onChange={(minimumAge) => change({ minimumAge })}
        />
      </Columns>
      {(ids.length > 1 || draft.issuers.length > 0) && (
        <fieldset className="field">
          <legend>Only these issuers (with none ticked, any that is trusted)</legend>
          <Columns min={14}>
            {ids.map((id) => (
              <Checkbox
                key={id}
                label={issuers.find((issuer) => issuer.id === id)?.name ?? `${id} (not trusted)`}
                checked={draft.issuers.includes(id)}
                onChange={(on) => change({ issuers: toggled(draft.issuers, id, on) })}
              />
            ))}
          </Columns>
        </fieldset>
      )}
      <Conditions draft={draft} change={change} />
    </Card>
  );
}

export function Doubts({ draft, change }: DraftProps) {
  return (
    <Card title="When there is doubt">
      <Columns>
        <Select
          label="Unknown revocation"
          hint="The issuer’s status list is missing or stale."
          options={decisions}
          value={draft.unknownRevocation}
          onChange={(unknownRevocation) => change({ unknownRevocation })}
        />
        <NumberField
          label="Hours until a status list is stale"
          placeholder="168"
          min={0}
          value={draft.statusMaxAgeHours}
          onChange={(statusMaxAgeHours) => change({ statusMaxAgeHours })}
        />
      </Columns>
      <Columns>
        <Select
          label="An unproven holder"
          hint="QR codes and Bluetooth never prove the holder."
          options={decisions}
          value={draft.unprovenHolder}
          onChange={(unprovenHolder) => change({ unprovenHolder })}
        />
        <div className="beside-field">
          <Switch
            label="The attendant compares every face"
            hint="Nobody is accepted until the attendant says so."
            checked={draft.faceCheck}
            onChange={(faceCheck) => change({ faceCheck })}
          />
        </div>
      </Columns>
    </Card>
  );
}

export function Privacy({ draft: { show, log }, change }: DraftProps) {
  return (
    <Card
      title="What is shown and logged"
      description="A wallet is asked only for these claims and those that a rule needs."
    >
      <Columns>
        <WordsField
          label="Claims to show"
          hint="Put commas between several: name, face, seat."
          placeholder="None"
          list={claimSuggestions}
          value={show}
          onChange={(show) => change({ show })}
        />
        <WordsField
          label="Claims to keep in the log"
          placeholder="None"
          hint="A face is never logged."
          list={claimSuggestions}
          value={log}
          onChange={(log) => change({ log })}
        />
      </Columns>
    </Card>
  );
}
