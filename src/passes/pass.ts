import type { Person } from './attributes.ts';

/** Plain JSON. Each credential format is signed from this when it is asked for, and all share one status entry. */
export interface Pass {
  id: string;
  type: { id: string; name: string };
  person: Person;
  /** A WebP image of under 1 KB, as base64. */
  face?: string;
  /** Signed columns beyond the attributes, by claim name: `ticketType`. */
  extras?: Record<string, string>;
  issuedAt: string;
  /** Set where the pass begins later than it was issued. */
  validFrom?: string;
  expiresAt: string;
  statusIndex: number;
  codes: { label: string; text: string }[];
}
