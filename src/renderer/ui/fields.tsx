import { useId, type ComponentProps, type ReactNode } from 'react';

interface Labelled {
  label: string;
  hint?: ReactNode;
  error?: string;
}

interface Valued<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export interface Option<Value extends string> {
  value: Value;
  label: string;
  hint?: ReactNode;
}

type Native<Tag extends 'input' | 'textarea'> = Omit<ComponentProps<Tag>, 'value' | 'onChange' | 'children'>;

interface ControlProps {
  id: string;
  className: string;
  'aria-describedby': string | undefined;
  'aria-invalid': boolean;
}

function Field({ label, hint, error, children }: Labelled & { children: (control: ControlProps) => ReactNode }) {
  const id = useId();
  const note = error ?? hint;
  const noteId = note ? `${id}-note` : undefined;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, className: 'input', 'aria-describedby': noteId, 'aria-invalid': Boolean(error) })}
      {note && (
        <p id={noteId} className={error ? 'small field-error' : 'small muted'} role={error ? 'alert' : undefined}>
          {note}
        </p>
      )}
    </div>
  );
}

export const TextField = ({ label, hint, error, onChange, ...rest }: Labelled & Valued<string> & Native<'input'>) => (
  <Field label={label} hint={hint} error={error}>
    {(control) => <input autoComplete="off" {...control} {...rest} onChange={(e) => onChange(e.target.value)} />}
  </Field>
);

export const TextArea = ({ label, hint, error, onChange, ...rest }: Labelled & Valued<string> & Native<'textarea'>) => (
  <Field label={label} hint={hint} error={error}>
    {(control) => <textarea rows={4} {...control} {...rest} onChange={(e) => onChange(e.target.value)} />}
  </Field>
);

type PickProps<Value extends string> = Labelled &
  Valued<Value> & { options: readonly Option<NoInfer<Value>>[]; disabled?: boolean };

export function Select<Value extends string>({ value, onChange, options, disabled, ...field }: PickProps<Value>) {
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={value} disabled={disabled} onChange={(e) => onChange(e.target.value as Value)}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

function Tickable({ label, hint, ...input }: Omit<Labelled, 'error'> & ComponentProps<'input'>) {
  const id = useId();
  return (
    <label className="option">
      <input aria-labelledby={id} aria-describedby={hint ? `${id}-hint` : undefined} {...input} />
      <span>
        <strong id={id}>{label}</strong>
        {hint && (
          <span id={`${id}-hint`} className="small muted">
            {hint}
          </span>
        )}
      </span>
    </label>
  );
}

type ToggleProps = Omit<Labelled, 'error'> & {
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
};

export const Checkbox = ({ onChange, ...rest }: ToggleProps) => (
  <Tickable type="checkbox" {...rest} onChange={(e) => onChange(e.target.checked)} />
);

export const Switch = ({ onChange, ...rest }: ToggleProps) => (
  <Tickable type="checkbox" role="switch" {...rest} onChange={(e) => onChange(e.target.checked)} />
);

/** Radio buttons, drawn as cards. */
export function Choices<Value extends string>({ label, value, onChange, options, disabled }: PickProps<Value>) {
  const name = useId();
  return (
    <fieldset className="field" disabled={disabled}>
      <legend>{label}</legend>
      <div className="columns choices">
        {options.map((option) => (
          <Tickable
            key={option.value}
            type="radio"
            name={name}
            {...option}
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
        ))}
      </div>
    </fieldset>
  );
}

/** Picks one of a few views. */
export function Tabs<Value extends string>({ label, value, onChange, options }: PickProps<Value>) {
  return (
    <div className="tabs" role="group" aria-label={label}>
      {options.map((tab) => (
        <button key={tab.value} type="button" aria-pressed={tab.value === value} onClick={() => onChange(tab.value)}>
          {tab.label}
        </button>
      ))}
    </div>
  );
}

export const Form = ({ onSubmit, children }: { onSubmit: () => void; children: ReactNode }) => (
  <form
    className="stack"
    onSubmit={(event) => {
      event.preventDefault();
      event.stopPropagation();
      onSubmit();
    }}
  >
    {children}
  </form>
);
