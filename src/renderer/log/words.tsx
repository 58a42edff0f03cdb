import { Check, CircleHelp, X } from 'lucide-react';
import type { InputOf, OutputOf } from '../../server/console-api.ts';
import { useTopic } from '../station/index.ts';
import { Badge } from '../ui/index.ts';
import { reasonWords } from './reason-words.ts';

export type Entry = OutputOf<'audit.page'>['entries'][number];
export type Filter = NonNullable<InputOf<'audit.page'>['filter']>;

export const decisions = {
  accept: { label: 'Accepted', tone: 'good', icon: Check },
  review: { label: 'Check', tone: 'warn', icon: CircleHelp },
  reject: { label: 'Rejected', tone: 'bad', icon: X },
} as const;

export const kindNames = { 'check-in': 'Check-in', attendant: 'Attendant', operator: 'Operator', system: 'System' };

/** A code such as `already-used` or `doorName`, as words. */
export const inWords = (code: string) =>
  code
    .replace(/-|(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/\b(pin|api|qr)\b|^./g, (capitals) => capitals.toUpperCase());

export const reasonInWords = (code: string) => reasonWords[code as keyof typeof reasonWords] ?? inWords(code);

export function ChannelLabel({ name }: { name: NonNullable<Entry['channel']> }) {
  return useTopic('channelLabels')?.[name];
}

export function Outcome({ entry }: { entry: Entry }) {
  if (!entry.decision) return <Badge>{kindNames[entry.kind]}</Badge>;
  const { label, tone, icon } = decisions[entry.decision];
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}
