import { z } from 'zod';
import { doorOperation } from '../runtime/operation.ts';
import type { Door } from './door.ts';

const id = z.uuid();

export const doorOperations = ({ door }: { door: Door }) => ({
  'door.decide': doorOperation(z.object({ id, decision: z.enum(['accept', 'reject']) }), (input) =>
    door.decide(input.id, input.decision),
  ),
  /** Keeps a result on screen while the attendant types a reason. */
  'door.hold': doorOperation(z.object({ id }), (input) => door.hold(input.id)),
  'door.override': doorOperation(
    z.object({ id, reason: z.string().trim().min(3, 'An override needs a reason.').max(300) }),
    (input) => door.override(input.id, input.reason),
  ),
  'door.setIssuerAside': doorOperation(z.object({ id }), (input) => door.untrusted.setAside(input.id)),
  'door.dismiss': doorOperation(z.object({ id }), (input) => door.dismiss(input.id)),
});
