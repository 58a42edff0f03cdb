import { CircleCheck, CircleHelp, CircleX } from 'lucide-react';
import { useState } from 'react';
import type { InputOf } from '../../server/console-api.ts';
import { Face } from '../passes/Face.tsx';
import { call, useAction, useTopic } from '../station/index.ts';
import { ErrorNotice, Spinner, Tabs } from '../ui/index.ts';

type Visit = InputOf<'demo.send'>;

const channels = [
  { value: 'qr', label: 'QR code' },
  { value: 'online', label: 'Online' },
  { value: 'bluetooth', label: 'Bluetooth' },
  { value: 'mdoc', label: 'Phone ID' },
] as const;

const outcomes = {
  accept: { Icon: CircleCheck, tone: 'good' },
  review: { Icon: CircleHelp, tone: 'warn' },
  reject: { Icon: CircleX, tone: 'bad' },
};

export function Visitors() {
  const visitors = useTopic('demo')?.visitors ?? [];
  const [channel, setChannel] = useState<Visit['channel']>('qr');
  const [sent, setSent] = useState<Visit['visitor']>();
  const send = useAction((visitor: Visit['visitor']) => {
    setSent(visitor);
    return call('demo.send', { visitor, channel });
  });

  return (
    <>
      <div>
        <h2>Send a visitor</h2>
        <p className="small muted">Choose a way in, then a person.</p>
      </div>
      <Tabs label="Way in" value={channel} onChange={setChannel} options={channels} />
      <ErrorNotice error={send.error} />
      <ul className="phone-list">
        {visitors.map(({ id, name, story, expected, face }) => {
          const { Icon, tone } = outcomes[expected];
          return (
            <li key={id}>
              <button
                type="button"
                data-tone={tone}
                aria-disabled={send.busy}
                onClick={() => send.busy || send.run(id)}
              >
                <Face source={face} />
                <span>
                  <strong>{name}</strong>
                  <span className="small muted">{story}</span>
                </span>
                {send.busy && sent === id ? <Spinner /> : <Icon />}
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}
