import { useState, type ComponentProps } from 'react';
import { TextField } from './fields.tsx';

type Parsed<Value> = Omit<ComponentProps<typeof TextField>, 'value' | 'onChange'> & {
  value: Value;
  onChange: (value: Value) => void;
};

const splitWords = (text: string) =>
  text
    .split(',')
    .map((word) => word.trim())
    .filter(Boolean);

/** Words between commas. What was typed stays as it is for as long as it means `value`. */
export function WordsField({ value, onChange, ...field }: Parsed<string[]>) {
  const [typed, setTyped] = useState('');
  return (
    <TextField
      spellCheck={false}
      {...field}
      value={splitWords(typed).join() === value.join() ? typed : value.join(', ')}
      onChange={(text) => {
        setTyped(text);
        onChange(splitWords(text));
      }}
    />
  );
}

/** Undefined while it is empty. */
export function NumberField({ value, onChange, ...field }: Parsed<number | undefined>) {
  return (
    <TextField
      type="number"
      {...field}
      value={String(value ?? '')}
      onChange={(text) => onChange(text === '' ? undefined : Number(text))}
    />
  );
}
