import { Plus, Trash2 } from 'lucide-react';
import { Button, Select, TextField, WordsField, type Option } from '../ui/index.ts';
import { claimSuggestions, type DraftProps, type Policy } from './draft.ts';

type Condition = Policy['conditions'][number];

const tests: Option<Condition['test']>[] = [
  { value: 'is', label: 'is one of' },
  { value: 'is-not', label: 'is none of' },
  { value: 'starts-with', label: 'starts with' },
  { value: 'at-least', label: 'is at least' },
  { value: 'at-most', label: 'is at most' },
  { value: 'present', label: 'is present' },
];

function ConditionRow(props: { condition: Condition; onChange: (condition: Condition) => void; onRemove: () => void }) {
  const { condition, onChange, onRemove } = props;
  const { claim, test, value } = condition;
  const compares = test === 'at-least' || test === 'at-most';
  return (
    <div className="condition">
      <TextField
        label="Detail"
        list={claimSuggestions}
        value={claim}
        onChange={(claim) => onChange({ ...condition, claim })}
      />
      <Select
        label="Test"
        options={tests}
        value={test}
        onChange={(test) => onChange({ claim, test, value: test === 'present' ? undefined : value })}
      />
      {test === 'present' ? (
        <span />
      ) : (
        <WordsField
          label="Value"
          placeholder={compares ? '100, 2030-12-31 or today' : 'gold, platinum'}
          value={[value ?? []].flat().map(String)}
          onChange={(words) => onChange({ claim, test, value: words.length > 1 ? words : words[0] })}
        />
      )}
      <Button variant="quiet" icon={Trash2} aria-label={`Remove the condition ${claim}`} onClick={onRemove} />
    </div>
  );
}

export function Conditions({ draft: { conditions }, change }: DraftProps) {
  return (
    <>
      {conditions.map((condition, index) => (
        <ConditionRow
          key={index}
          condition={condition}
          onChange={(next) => change({ conditions: conditions.with(index, next) })}
          onRemove={() => change({ conditions: conditions.toSpliced(index, 1) })}
        />
      ))}
      <Button small icon={Plus} onClick={() => change({ conditions: [...conditions, { claim: '', test: 'is' }] })}>
        Add a condition
      </Button>
    </>
  );
}
