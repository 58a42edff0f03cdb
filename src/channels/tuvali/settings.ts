import { z } from 'zod';
import { messageOf } from '../../base/problem.ts';
import { parseRadioSpec } from '../../radio/spec.ts';
import { NAME } from '../../protocols/tuvali/invitation.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';

export const bluetoothSettings = z.object({
  radio: z
    .string()
    .trim()
    .max(500)
    .superRefine((spec, context) => {
      try {
        parseRadioSpec(spec);
      } catch (error) {
        context.addIssue({ code: 'custom', message: messageOf(error) });
      }
    }),
  /** In the QR code and the advertisement. Visitors never see it. */
  name: z.string().trim().regex(NAME, 'The Bluetooth name is 1 to 14 letters, digits, "_" or "-".'),
});

export type BluetoothSettings = z.infer<typeof bluetoothSettings>;

export const bluetoothDefaults: BluetoothSettings = { radio: 'auto', name: 'LINTEL' };

export const storedBluetoothSettings = ({ settings }: Pick<DataFolder, 'settings'>) =>
  settings.define('bluetooth', bluetoothSettings.default(bluetoothDefaults));
