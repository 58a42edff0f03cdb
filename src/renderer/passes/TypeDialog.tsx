import { ChevronLeft, Plus, Trash2, X } from 'lucide-react';
import { useState } from 'react';
import { call, useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice, Form, Row, Select, TextField } from '../ui/index.ts';
import { EventDates } from './EventDates.tsx';
import type { Attribute, PassType } from './types.ts';

type Code = PassType['codes'][number];

const dialects = [
  { value: 'spec', label: 'The specification' },
  { value: 'inji', label: 'Inji Verify' },
] as const;

const algorithms = [
  { value: 'EdDSA', label: 'EdDSA' },
  { value: 'ES256', label: 'ES256' },
] as const;

export const titleOf = (attributes: Attribute[], wanted: string) =>
  attributes.find(({ name }) => name === wanted)?.title ?? wanted;

interface CodeEditorProps {
  code: Code;
  attributes: Attribute[];
  onChange: (code: Code) => void;
  onRemove?: () => void;
}

function CodeEditor({ code, attributes, onChange, onRemove }: CodeEditorProps) {
  const chosen = code.attributes;
  const choose = (names: Code['attributes']) => onChange({ ...code, attributes: names });
  const unused = attributes.filter(({ name }) => !chosen.includes(name));
  return (
    <div className="code-editor stack" role="group" aria-label={`The ${code.label} code`}>
      <Row align="end">
        <TextField label="Label" required value={code.label} onChange={(label) => onChange({ ...code, label })} />
        <Select<Attribute['name'] | ''>
          label="Add a detail"
          value=""
          onChange={(name) => name && choose([...chosen, name])}
          options={[
            { value: '', label: 'Choose…' },
            ...unused.map(({ name, title }) => ({ value: name, label: title })),
          ]}
        />
        {onRemove && <Button variant="quiet" icon={Trash2} aria-label="Remove this code" onClick={onRemove} />}
      </Row>
      <ol className="chips">
        {chosen.map((name, at) => {
          const [title, rest] = [titleOf(attributes, name), chosen.toSpliced(at, 1)];
          const moveUp = () => choose(rest.toSpliced(at - 1, 0, name));
          return (
            <li key={name}>
              {at > 0 && (
                <Button
                  small
                  variant="quiet"
                  icon={ChevronLeft}
                  aria-label={`Move ${title} earlier`}
                  onClick={moveUp}
                />
              )}
              <span>{title}</span>
              <Button small variant="quiet" icon={X} aria-label={`Remove ${title}`} onClick={() => choose(rest)} />
            </li>
          );
        })}
      </ol>
    </div>
  );
}

interface TypeDialogProps {
  initial: PassType;
  isNew: boolean;
  attributes: Attribute[];
  onSaved: () => void;
  onClose: () => void;
}

export function TypeDialog({ initial, isNew, attributes, onSaved, onClose }: TypeDialogProps) {
  const [type, setType] = useState({ ...initial, validDays: String(initial.validDays) });
  const field = <Name extends keyof typeof type>(name: Name) => ({
    value: type[name],
    onChange: (value: (typeof type)[Name]) => setType({ ...type, [name]: value }),
  });
  const { value: codes, onChange: setCodes } = field('codes');
  const save = useAction(async () => {
    await call(isNew ? 'passes.addType' : 'passes.changeType', { ...type, validDays: Number(type.validDays) });
    onSaved();
    onClose();
  });

  return (
    <Dialog title={isNew ? 'New pass type' : initial.name} wide onClose={onClose}>
      <Form onSubmit={save.run}>
        <Row>
          <TextField label="Name" required placeholder="Staff pass" {...field('name')} />
          <TextField
            label="Short name, for the policy"
            required
            placeholder="StaffPass"
            disabled={!isNew}
            {...field('id')}
          />
        </Row>
        <Row>
          <TextField
            label="Days valid"
            type="number"
            required
            min={1}
            max={3660}
            disabled={Boolean(type.validUntil)}
            {...field('validDays')}
          />
        </Row>
        <EventDates dates={type} onChange={(dates) => setType({ ...type, ...dates })} />
        {codes.map((code, at) => (
          <CodeEditor
            key={at}
            code={code}
            attributes={attributes}
            onChange={(changed) => setCodes(codes.with(at, changed))}
            onRemove={codes.length > 1 ? () => setCodes(codes.toSpliced(at, 1)) : undefined}
          />
        ))}
        <details className="more">
          <summary>Advanced</summary>
          <Row>
            <Select label="Codes are written for" options={dialects} {...field('dialect')} />
            <Select label="Codes are signed with" options={algorithms} {...field('algorithm')} />
          </Row>
        </details>
        <ErrorNotice error={save.error} />
        <Row align="between">
          <Button icon={Plus} onClick={() => setCodes([...codes, { label: '', attributes: [] }])}>
            Add a code
          </Button>
          <Button type="submit" variant="primary" busy={save.busy}>
            Save
          </Button>
        </Row>
      </Form>
    </Dialog>
  );
}
