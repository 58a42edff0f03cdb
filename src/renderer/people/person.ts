import type { OutputOf } from '../../server/console-api.ts';

export type Person = OutputOf<'people.undo'>;
export type ByNameResult = OutputOf<'people.checkIn'>;

export const stateTones = { expected: 'neutral', inside: 'good', left: 'info' } as const;

/** What tells two people of one name apart. */
export const marksOf = ({ number, email, ticketType }: Person) => [number, email, ticketType].filter(Boolean);
