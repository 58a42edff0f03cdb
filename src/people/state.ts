import type { PeopleSettings } from './venue.ts';

/** No names: a locked screen receives this too. */
export interface PeopleState extends PeopleSettings {
  inside: number;
  capacity?: number;
  /** Whether there is anybody to find by name. */
  hasPeople: boolean;
  /** Grows whenever the list or somebody's state may have changed. */
  revision: number;
}

declare module '../runtime/topics.ts' {
  interface TopicValues {
    people: PeopleState;
  }
}

declare module '../runtime/events.ts' {
  interface StationEvents {
    /** Somebody was scanned out. It is no acceptance: the policy was not asked. */
    'check-out': { id: string; mode?: 'demo' | 'rehearsal' };
  }
}
