import type { DataFolder } from './data-folder.ts';
import type { StationEvent } from './events.ts';
import type { StationOptions } from './options.ts';
import type { PreferenceStore } from './preferences.ts';
import type { Topics } from './topics.ts';

/** What a running station gives each feature. */
export interface Runtime extends DataFolder {
  options: StationOptions;
  preferences: PreferenceStore;
  topics: Topics;
  emit: (event: StationEvent) => void;
  /** Tells screens and listeners at once of a stored change, which they would otherwise learn within a second. */
  announce: () => void;
}
