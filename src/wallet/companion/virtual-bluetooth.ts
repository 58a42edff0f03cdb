import type { JsonObject } from '../../base/json.ts';
import { Problem } from '../../base/problem.ts';
import { startPresentation, type ReaderRequest } from '../../protocols/iso18013-5/holder.ts';
import { openRadio } from '../../radio/radio.ts';
import type { Radio } from '../../radio/types.ts';
import { startVirtualAir, type VirtualAir } from '../../radio/virtual/air.ts';
import { shareOverBluetooth } from '../bluetooth/share.ts';
import type { MdocChannel } from '../../channels/mdoc/channel.ts';
import type { AdapterLender } from '../../runtime/adapter-loan.ts';
import { startTransfer } from '../../channels/tuvali/transfer.ts';
import type { ChannelContext } from '../../door/channel.ts';

const readyWithinMs = 20_000;

/** The door's Bluetooth code, once it shows one. */
async function shownInvitation({ topics }: ChannelContext): Promise<string> {
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const impatience = setTimeout(() => {
    const cause = topics.latest.bluetooth?.problem?.message ?? 'Another phone is connected.';
    reject(new Problem('busy', `The door shows no Bluetooth code. ${cause}`));
  }, readyWithinMs).unref();
  const stop = topics.subscribe(({ topic, value }) => {
    if (topic === 'bluetooth' && value.uri) resolve(value.uri);
  });
  return promise.finally(() => {
    stop();
    clearTimeout(impatience);
  });
}

const lenderOf = (radio: Radio): Pick<AdapterLender, 'borrowRadio'> => ({
  borrowRadio(listener) {
    listener({ status: 'ready', radio, shared: false });
    return () => undefined;
  },
});

/**
 * A phone's radio. `doorAir` is the virtual air that the door's own radio is on, as in the demo. Without it, the phone
 * and a second entrance to the same door get an air of their own, and the real adapter goes on serving real phones.
 */
export function createVirtualBluetooth(context: ChannelContext, doorAir?: VirtualAir) {
  let ownAir: Promise<VirtualAir> | undefined;
  const radios = new Map<'phone' | 'door', Promise<Radio>>();

  /** Each radio is a process, so none starts before it is used. */
  function radioOf(side: 'phone' | 'door'): Promise<Radio> {
    const open = async () => openRadio((doorAir ?? (await (ownAir ??= startVirtualAir()))).spec);
    const radio = radios.get(side) ?? open();
    radios.set(side, radio);
    radio.catch(() => radios.delete(side));
    return radio;
  }

  async function throughOwnEntrance(share: (uri: string) => Promise<unknown>): Promise<void> {
    const invitation = Promise.withResolvers<string>();
    const transfer = startTransfer({
      door: context.door,
      radio: await radioOf('door'),
      name: 'REHEARSAL',
      changed: () => transfer.state.uri && invitation.resolve(transfer.state.uri),
      ended: () => invitation.reject(new Problem('failed', 'The virtual Bluetooth did not start.')),
    });
    await invitation.promise.then(share).finally(() => transfer.end());
  }

  return {
    /** Resolves when the door has answered, which after a Check is when the attendant has. */
    async share(credential: JsonObject | string): Promise<void> {
      const [radio] = await Promise.all([radioOf('phone'), doorAir ? undefined : radioOf('door')]);
      const share = (uri: string) => shareOverBluetooth({ uri, credential, radio });
      await (doorAir ? shownInvitation(context).then(share) : throughOwnEntrance(share));
    },
    /** Holds an ISO/IEC 18013-5 code to the door's scanner, and waits for the door's request. */
    async showEngagement(mdoc: Pick<MdocChannel, 'takeCode'>): Promise<ReaderRequest> {
      const [radio, doorRadio] = await Promise.all([radioOf('phone'), doorAir ? undefined : radioOf('door')]);
      const presentation = startPresentation('peripheral-server');
      const doorIsDone = new AbortController();
      void mdoc.takeCode(presentation.code, undefined, doorRadio && lenderOf(doorRadio))?.then((checkIn) => {
        doorIsDone.abort(new Problem('failed', checkIn?.verdict.reasons[0]?.message ?? 'The door did not connect.'));
      });
      return presentation.awaitRequest(radio, doorIsDone.signal);
    },
    async close(): Promise<void> {
      const [opened, air] = [[...radios.values()], ownAir];
      radios.clear();
      ownAir = undefined;
      await Promise.allSettled(opened.map(async (radio) => (await radio).close()));
      await (await air)?.close();
    },
  };
}
