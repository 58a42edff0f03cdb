import { defaultPolicy, type Policy } from './schema.ts';

const presets = {
  any: {
    title: 'Any trusted credential',
    description: 'Lets in anyone with a valid credential from an issuer that you trust.',
    rules: {},
  },
  '18+': {
    title: '18+',
    description: 'Shows “Over 18” and the face. The name and the birth date stay off the screen.',
    rules: { minimumAge: 18, show: ['face'] },
  },
  ticket: {
    title: 'Ticket',
    description: 'Each credential gets in once. A second use is rejected, with the time of the first.',
    rules: { reentry: 'reject' },
  },
  'id-check': {
    title: 'Attended ID check',
    description: 'The attendant compares each visitor with the signed face, and decides.',
    rules: { faceCheck: true },
  },
  strict: {
    title: 'Strict holder proof',
    description:
      'The wallet must prove that it holds the credential. QR codes and Inji by Bluetooth cannot, and are rejected.',
    rules: { unprovenHolder: 'reject', unknownRevocation: 'reject' },
  },
} satisfies Record<string, { title: string; description: string; rules: Partial<Policy> }>;

type PresetName = keyof typeof presets;
export const presetNames = Object.keys(presets) as PresetName[];

/** The lists stay in force: choosing a preset must not let in someone who is blocked. */
export const applyPreset = (name: PresetName, { guestList, blockList }: Policy): Policy => ({
  ...defaultPolicy,
  ...presets[name].rules,
  guestList,
  blockList,
});

export const listPresets = (current: Policy) =>
  presetNames.map((name) => {
    const { title, description } = presets[name];
    return { name, title, description, policy: applyPreset(name, current) };
  });
