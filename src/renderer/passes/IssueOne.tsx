import { useState } from 'react';
import { call, useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice, Form, Row, Select, Stack, TextArea, TextField } from '../ui/index.ts';
import { PhotoField } from './PhotoField.tsx';
import { typeOptions, type Attribute, type Catalogue } from './types.ts';

const inputTypes: Partial<Record<Attribute['name'], string>> = { dateOfBirth: 'date', email: 'email', phone: 'tel' };

function AttributeField(props: { attribute: Attribute; value: string; onChange: (value: string) => void }) {
  const { attribute, ...valued } = props;
  const { name, title, words } = attribute;
  if (words) {
    const options = [{ value: '', label: 'Not stated' }, ...words.map((word) => ({ value: word, label: word }))];
    return <Select label={title} options={options} {...valued} />;
  }
  if (name === 'address') return <TextArea label={title} rows={2} {...valued} />;
  return <TextField label={title} type={inputTypes[name]} required={name === 'fullName'} dir="auto" {...valued} />;
}

interface IssueOneProps extends Catalogue {
  onIssued: (id: string) => void;
  onClose: () => void;
}

export function IssueOne({ types, attributes, onIssued, onClose }: IssueOneProps) {
  const [type, setType] = useState(types[0]?.id ?? '');
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [ticketType, setTicketType] = useState('');
  const [photo, setPhoto] = useState<string>();
  const carried = types.find(({ id }) => id === type)?.codes.flatMap((code) => code.attributes) ?? [];
  // Every pass needs a name, if only for the list.
  const fields = [...new Set(['fullName', ...carried])].flatMap((wanted) =>
    attributes.filter(({ name }) => name === wanted && name !== 'face'),
  );
  const issue = useAction(async () => {
    const person = Object.fromEntries(fields.map(({ name }) => [name, typed[name] ?? '']));
    onIssued((await call('passes.issue', { type, person, photo, ticketType })).id);
  });

  return (
    <Dialog title="Issue a pass" onClose={onClose}>
      <Form onSubmit={issue.run}>
        {types.length > 1 && <Select label="Pass type" value={type} onChange={setType} options={typeOptions(types)} />}
        <div className="pass-person">
          <Stack>
            {fields.map((attribute) => (
              <AttributeField
                key={attribute.name}
                attribute={attribute}
                value={typed[attribute.name] ?? ''}
                onChange={(value) => setTyped({ ...typed, [attribute.name]: value })}
              />
            ))}
            <TextField label="Ticket type (optional)" dir="auto" value={ticketType} onChange={setTicketType} />
          </Stack>
          <PhotoField photo={photo} onChange={setPhoto} />
        </div>
        <ErrorNotice error={issue.error} />
        <Row>
          <Button type="submit" variant="primary" busy={issue.busy}>
            Issue
          </Button>
        </Row>
      </Form>
    </Dialog>
  );
}
