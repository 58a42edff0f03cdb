import { z } from 'zod';
import type { DataFolder } from './data-folder.ts';

export const preferenceFields = z.object({
  venueName: z.string().trim().max(80),
  doorName: z.string().trim().max(80),
  /** With nobody to decide, a Check becomes a rejection that sends the visitor to the staff. */
  attended: z.boolean(),
  language: z.enum(['en', 'fr', 'es', 'ar', 'hi']),
  theme: z.enum(['system', 'light', 'dark']),
  sound: z.boolean(),
  camera: z.boolean(),
  /** The label of the chosen camera; device ids change with the console's port. */
  cameraLabel: z.string().max(200),
  kiosk: z.boolean(),
  startAtLogin: z.boolean(),
  visitorDisplay: z.boolean(),
  guideDone: z.boolean(),
});

export type Preferences = z.infer<typeof preferenceFields>;

const defaults: Preferences = {
  venueName: '',
  doorName: '',
  attended: true,
  language: 'en',
  theme: 'system',
  sound: true,
  camera: true,
  cameraLabel: '',
  kiosk: false,
  startAtLogin: false,
  visitorDisplay: false,
  guideDone: false,
};

export interface StationState {
  preferences: Preferences;
  demo: boolean;
  /** True in Electron, which alone has kiosk mode, start at login and a second window. */
  desktop: boolean;
  /** Not counting the station's own pass issuer. */
  trustedIssuers: number;
  /** The station has issued passes of its own. */
  hasPasses: boolean;
}

export interface PreferenceStore {
  get(): Preferences;
  change(changes: Partial<Preferences>): void;
}

export function openPreferences(folder: DataFolder): PreferenceStore {
  const stored = folder.settings.define('preferences', preferenceFields.partial().default({}));
  return {
    get: (): Preferences => ({ ...defaults, ...stored.get() }),
    change(changes: Partial<Preferences>): void {
      folder.logged('preferences-changed', changes, () => stored.set({ ...stored.get(), ...changes }));
    },
  };
}
