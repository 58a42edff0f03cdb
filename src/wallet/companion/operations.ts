import { z } from 'zod';
import type { Companion } from './companion.ts';
import { algorithmSchema, formatSchema } from '../../passes/inputs.ts';
import { noInput, operation } from '../../runtime/operation.ts';
import type { Rehearsal } from './rehearsal.ts';

const card = z.object({ card: z.string() });
const code = card.extend({ label: z.string() });
const choice = z.object({ format: formatSchema, algorithm: algorithmSchema.optional() });

/** The companion wallet of a rehearsal or the demo. What it presents arrives on the `door` topic. */
export function walletOperations({ rehearsal }: { rehearsal: Rehearsal }) {
  const inWallet = <Schema extends z.ZodType, Output>(
    schema: Schema,
    run: (companion: Companion, input: z.output<Schema>) => Output | Promise<Output>,
  ) => operation(schema, async (input): Promise<Output> => run((await rehearsal.pretendPhone()).companion, input));

  return {
    'passes.rehearse': operation(z.object({ on: z.boolean() }), ({ on }) => rehearsal.set(on)),
    'wallet.cards': inWallet(noInput, ({ wallet }) => wallet.cards()),
    'wallet.download': inWallet(choice.extend({ pass: z.uuid() }), (companion, { pass, ...choice }) =>
      companion.download(pass, choice),
    ),
    'wallet.signIn': inWallet(
      choice.extend({ type: z.string(), deskCode: z.string().max(40) }),
      (companion, { type, deskCode, ...choice }) => companion.signIn(type, deskCode, choice),
    ),
    'wallet.remove': inWallet(card, ({ wallet }, { card }) => wallet.remove(card)),
    'wallet.code': inWallet(code, ({ wallet }, { card, label }) => wallet.code(card, label)),
    'wallet.showCode': inWallet(code, (companion, { card, label }) => companion.showCode(card, label)),
    'wallet.shareByBluetooth': inWallet(card, (companion, { card }) => companion.shareByBluetooth(card)),
    'wallet.readRequest': inWallet(card, (companion, { card }) => companion.readRequest(card)),
    'wallet.showToReader': inWallet(card, (companion, { card }) => companion.showToReader(card)),
    'wallet.answer': inWallet(z.object({ agreed: z.boolean() }), (companion, { agreed }) => companion.answer(agreed)),
  };
}
