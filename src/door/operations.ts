import { z } from 'zod';
import { doorOperation, fileInput } from '../runtime/operation.ts';
import type { Vailix } from '../contacts/contacts.ts';
import type { Door } from './door.ts';

const id = z.uuid();

export const doorOperations = ({ door, vailix }: { door: Door; vailix: Vailix }) => ({
  /** The bytes of a QR code, from the camera or a keyboard scanner. The result arrives on the `door` topic. */
  'door.scan': doorOperation(z.object({ bytes: fileInput }), async ({ bytes }) => {
    if (vailix.takeScannedCode(bytes.toString('latin1'))) return;
    await door.checkIn({ channel: 'qr', presented: { kind: 'code', bytes } });
  }),
  'door.file': doorOperation(z.object({ bytes: fileInput }), async ({ bytes }) => {
    await door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes } });
  }),
  'door.decide': doorOperation(z.object({ id, decision: z.enum(['accept', 'reject']) }), (input) =>
    door.decide(input.id, input.decision),
  ),
  /** Keeps a result on screen while the attendant types a reason. */
  'door.hold': doorOperation(z.object({ id }), (input) => door.hold(input.id)),
  'door.override': doorOperation(
    z.object({ id, reason: z.string().trim().min(3, 'An override needs a reason.').max(300) }),
    (input) => door.override(input.id, input.reason),
  ),
  'door.dismiss': doorOperation(z.object({ id }), (input) => door.dismiss(input.id)),
});
