import { Card, Checkbox, Columns, NumberField, Select, toggled, WordsField } from '../ui/index.ts';
import { Conditions } from './Conditions.tsx';
import { claimSuggestions, decisionOptions, type DraftProps, type PolicyView } from './draft.ts';
import { withAge } from './presets.ts';

export function Admission({ draft, change, issuers }: DraftProps & Pick<PolicyView, 'issuers'>) {
  const ids = [...new Set([...issuers.map(({ id }) => id), ...draft.issuers])];
  return (
    <Card title="Who may come in" description="One ticket or ID has to meet all of these.">
      <Columns>
        <WordsField
          label="Kinds of ticket or ID"
          placeholder="Any kind"
          hint="Put commas between several."
          list="type-suggestions"
          value={draft.types}
          onChange={(types) => change({ types })}
        />
        <NumberField
          label="Minimum age"
          placeholder="Any age"
          hint="A date of birth that is unclear goes to the attendant."
          min={1}
          value={draft.minimumAge}
          onChange={(minimumAge) => change(withAge(draft, minimumAge))}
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
          label="It may have been revoked"
          hint="The issuer’s list of revoked ones is missing or too old."
          options={decisionOptions}
          value={draft.unknownRevocation}
          onChange={(unknownRevocation) => change({ unknownRevocation })}
        />
        <NumberField
          label="Hours until that list is too old"
          placeholder="168"
          min={0}
          value={draft.statusMaxAgeHours}
          onChange={(statusMaxAgeHours) => change({ statusMaxAgeHours })}
        />
      </Columns>
      <Columns>
        <Select
          label="It could be a copy"
          hint="Always so for a printed code or a screenshot."
          options={decisionOptions}
          value={draft.unprovenHolder}
          onChange={(unprovenHolder) => change({ unprovenHolder })}
        />
        <Select
          label="It could be a copy, and has no photo"
          hint="Nothing then ties it to the visitor."
          options={decisionOptions}
          value={draft.noPhoto ?? 'accept'}
          onChange={(noPhoto) => change({ noPhoto })}
        />
      </Columns>
    </Card>
  );
}

export function Privacy({ draft: { show, log }, change }: DraftProps) {
  return (
    <Card
      title="What is shown and logged"
      description="A wallet is asked only for these details and those that a rule needs."
    >
      <Columns>
        <WordsField
          label="Details to show"
          hint="Put commas between several: name, face, seat."
          placeholder="None"
          list={claimSuggestions}
          value={show}
          onChange={(show) => change({ show })}
        />
        <WordsField
          label="Details to keep in the log"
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
