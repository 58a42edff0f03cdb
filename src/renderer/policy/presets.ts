import type { Policy } from './draft.ts';

/** Each preset changes only its own rules, so that several can be on at once and none undoes another. */
export interface Preset {
  title: (policy: Policy) => string;
  description: string;
  isOn: (policy: Policy) => boolean;
  on: (policy: Policy) => Partial<Policy>;
  off: (policy: Policy) => Partial<Policy>;
}

/** An age means little on a code that could be anyone's. */
export const withAge = ({ noPhoto, minimumAge: before }: Policy, minimumAge: number | undefined): Partial<Policy> => ({
  minimumAge,
  noPhoto: minimumAge && !before ? (noPhoto ?? 'review') : noPhoto,
});

export const presets = {
  age: {
    title: ({ minimumAge = 18 }) => `Age check, ${minimumAge}+`,
    description: 'Shows the photo, and no name. A code with no photo goes to the attendant.',
    isOn: ({ minimumAge }) => minimumAge !== undefined,
    on: ({ minimumAge = 18, noPhoto, show }) => ({
      minimumAge,
      noPhoto: noPhoto === 'reject' ? noPhoto : 'review',
      show: [...new Set([...show, 'face'])].filter((claim) => claim !== 'name'),
    }),
    off: ({ show }) => ({ minimumAge: undefined, noPhoto: undefined, show: [...new Set(['name', ...show])] }),
  },
  once: {
    title: ({ reentryPer, reentryHours }) =>
      reentryPer ? `Once a ${reentryPer}` : reentryHours ? `Once in ${reentryHours} hours` : 'Once only',
    description: 'A second use is stopped, with the time of the first.',
    isOn: ({ reentry }) => reentry !== 'accept',
    on: () => ({ reentry: 'reject', reentryByGuest: true }),
    off: () => ({ reentry: 'accept', reentryByGuest: undefined }),
  },
  face: {
    title: () => 'ID check',
    description: 'The attendant compares each visitor with the photo, and decides.',
    isOn: ({ faceCheck }) => faceCheck,
    on: () => ({ faceCheck: true }),
    off: () => ({ faceCheck: false }),
  },
  walletOnly: {
    title: () => 'No copies',
    description: 'Only a wallet app that proves it holds the original. Printed codes are rejected.',
    isOn: ({ unprovenHolder }) => unprovenHolder === 'reject',
    on: () => ({ unprovenHolder: 'reject', unknownRevocation: 'reject' }),
    off: () => ({ unprovenHolder: 'accept', unknownRevocation: 'review' }),
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof presets;
export const presetNames = Object.keys(presets) as PresetName[];
