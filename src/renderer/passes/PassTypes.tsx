import { KeyRound, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { call, download, useAction } from '../station/index.ts';
import { Button, Card, ErrorNotice, Facts, Row } from '../ui/index.ts';
import { Confirm } from './Confirm.tsx';
import { titleOf, TypeDialog } from './TypeDialog.tsx';
import { validityOf, type Catalogue, type PassType } from './types.ts';

export function PassTypes({ types, attributes, onChanged }: Catalogue & { onChanged: () => void }) {
  const [editing, setEditing] = useState<{ initial: PassType; isNew: boolean }>();
  const [removing, setRemoving] = useState<PassType>();
  const saveKeys = useAction(() => download('passes.saveKeys'));
  const [first] = types;

  return (
    <>
      {types.map((type) => (
        <Card
          key={type.id}
          title={type.name}
          description={`${type.id} · ${validityOf(type)}${type.dialect === 'inji' ? ' · for Inji Verify' : ''}`}
          actions={
            <>
              <Button small icon={Pencil} onClick={() => setEditing({ initial: type, isNew: false })}>
                Edit
              </Button>
              {types.length > 1 && (
                <Button small icon={Trash2} aria-label={`Remove ${type.name}`} onClick={() => setRemoving(type)} />
              )}
            </>
          }
        >
          <Facts
            items={type.codes.map((code) => [
              code.label,
              code.attributes.map((name) => titleOf(attributes, name)).join(', '),
            ])}
          />
        </Card>
      ))}
      <Row align="between">
        <Button
          icon={Plus}
          onClick={() => first && setEditing({ initial: { ...first, id: '', name: '' }, isNew: true })}
        >
          New pass type
        </Button>
        <Button variant="quiet" icon={KeyRound} onClick={saveKeys.run}>
          Save the public keys, for other software
        </Button>
      </Row>
      <ErrorNotice error={saveKeys.error} />
      {editing && (
        <TypeDialog {...editing} attributes={attributes} onSaved={onChanged} onClose={() => setEditing(undefined)} />
      )}
      {removing && (
        <Confirm
          title={`Remove ${removing.name}?`}
          verb="Remove"
          work={() => call('passes.removeType', { id: removing.id }).then(onChanged)}
          onClose={() => setRemoving(undefined)}
        >
          Passes that were issued under it stay valid.
        </Confirm>
      )}
    </>
  );
}
