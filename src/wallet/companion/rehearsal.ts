import { Problem } from '../../base/problem.ts';
import type { Channels } from '../../channels/registry.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { Passes } from '../../passes/passes.ts';
import type { VirtualAir } from '../../radio/virtual/air.ts';
import type { Companion } from './companion.ts';
import type { Phone } from './phone.ts';

interface PretendPhone {
  phone: Phone;
  companion: Companion;
}

export interface Rehearsal {
  set(on: boolean): void;
  /** Only while check-ins are marked as pretend: the wallet's entries must not pass for real ones. */
  pretendPhone(): Promise<PretendPhone>;
  close(): Promise<void>;
}

/**
 * While it is on, the door marks its entries as a rehearsal. It is never stored, so a restart ends it.
 * `air` is the demo's virtual Bluetooth.
 */
export function startRehearsal(
  context: ChannelContext,
  passes: Passes,
  channels: Channels,
  air?: VirtualAir,
): Rehearsal {
  let on = false;
  let held: Promise<PretendPhone> | undefined;

  async function takePhone(): Promise<PretendPhone> {
    const [{ createPhone }, { createCompanion }] = await Promise.all([import('./phone.ts'), import('./companion.ts')]);
    const phone = createPhone(context, channels, air);
    return { phone, companion: createCompanion(passes.service, phone, passes.downloads.baseUrl) };
  }

  async function putPhoneAway(): Promise<void> {
    const last = held;
    held = undefined;
    await (await last)?.phone.close();
  }

  function set(next: boolean): void {
    if (next === on) return;
    const apply = () => {
      context.door.rehearse((on = next));
      passes.showRehearsal(on);
      if (!on) putPhoneAway().catch(() => undefined);
    };
    // It must end even if the log cannot be written, and must not begin unrecorded.
    if (!next) apply();
    context.log.append({ kind: 'operator', action: next ? 'rehearsal-started' : 'rehearsal-ended' });
    if (next) apply();
  }

  // Whoever began it has left, and real visitors must not be logged as pretend ones.
  const stop = context.topics.subscribe(({ topic, value }) => {
    try {
      if (topic === 'lock' && value.locked) set(false);
    } catch {
      // It has ended. A failing log is reported at the door.
    }
  });

  return {
    set,
    async pretendPhone() {
      if (!context.options.demo && !on) {
        throw new Problem('no-rehearsal', 'The companion wallet works only in a rehearsal or the demo.');
      }
      return (held ??= takePhone());
    },
    close() {
      stop();
      return putPhoneAway();
    },
  };
}
