import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { encodePng } from '../../media/image/codecs.ts';
import { drawFace } from './drawn-face.ts';
import { startVirtualAir } from '../../radio/virtual/air.ts';
import { generateSigningKey } from '../../crypto/signing-key.ts';
import type { ChannelName } from '../../base/channel-names.ts';
import { openRequest } from '../openid4vp/answer.ts';
import type { ChannelContext } from '../../door/channel.ts';
import type { StationOptions } from '../../runtime/options.ts';
import type { Passes } from '../../passes/passes.ts';
import { createDemoIssuers, type DemoIssuers } from './issuers.ts';
import { visitorIds, type VisitorId } from './state.ts';
import { visitors } from './visitors.ts';
import type { Phone } from '../companion/phone.ts';
import { answerReader } from '../proximity/answer.ts';
import type { Rehearsal } from '../companion/rehearsal.ts';

export interface Demo {
  /** Sends a visitor to the door. The door is told nothing of who is coming. */
  send(id: VisitorId, channel: ChannelName): Promise<void>;
}

const staffMember = {
  person: { id: 'S-0007', fullName: 'Sam Whitfield', dateOfBirth: '1993-03-18' },
  looks: { skin: 0xe6b48c, hair: 0x5a3825, shirt: 0x588157, backdrop: 0xe8ecf4 },
};

/** The visitor reads the request, and whoever watches the demo reads "Approve on your phone". */
const approvalMs = 1500;

async function showToReader(id: VisitorId, phone: Phone, issuers: DemoIssuers): Promise<void> {
  const key = generateSigningKey('ES256');
  const held = { id, format: 'mso_mdoc' as const, document: {}, key, ...(await issuers.signMdoc(id, key.publicKey)) };
  const reading = await answerReader(await phone.showEngagement(), [held]);
  await sleep(approvalMs);
  await reading.share();
}

async function startDemo(
  context: ChannelContext,
  passes: Passes,
  rehearsal: Rehearsal,
  issuers: DemoIssuers,
): Promise<Demo> {
  context.preferences.change({ venueName: 'Riverside Hall', doorName: 'Main entrance', guideDone: true });
  context.announce();
  // So that the Passes screen and the wallet have something to show.
  await passes.service.issue(passes.service.types.get(), staffMember.person, encodePng(drawFace(staffMember.looks)));
  context.topics.publish('demo', {
    visitors: visitorIds.map((id) => {
      const { person, looks, story, expected } = visitors[id];
      const face = `data:image/png;base64,${encodePng(drawFace(looks)).toString('base64')}`;
      return { id, name: person.fullName, story, expected, face };
    }),
  });

  return {
    async send(id, channel) {
      const { phone } = await rehearsal.pretendPhone();
      if (channel === 'mdoc') return showToReader(id, phone, issuers);
      const key = generateSigningKey('EdDSA');
      const { code, credential, types } = await issuers.sign(id, key.publicKey);
      if (channel === 'qr') return phone.showCode(code);
      if (channel === 'bluetooth') return phone.shareByBluetooth(credential);
      const held = { id, format: 'ldp_vc' as const, credential, document: credential, types, key };
      await (await openRequest(await phone.scanOnlineCode(), [held], phone.http)).share();
    },
  };
}

/** Turns a station's options into a demo's: a data folder that is thrown away, sample issuers and virtual Bluetooth. */
export async function prepareDemo(options: StationOptions) {
  const issuers = createDemoIssuers(options.clock ?? (() => new Date()));
  const air = options.radio === undefined ? await startVirtualAir() : undefined;
  const dataDir = await mkdtemp(join(tmpdir(), 'lintel-demo-'));
  const demoOptions: StationOptions = {
    ...options,
    dataDir,
    // Pretend visitors must not reach a venue's shared log.
    hub: undefined,
    radio: air ? `${air.spec},${air.spec}` : options.radio,
    extraTrust: [...(options.extraTrust ?? []), ...issuers.trusted],
  };
  return {
    options: demoOptions,
    air,
    start: (context: ChannelContext, passes: Passes, rehearsal: Rehearsal) =>
      startDemo(context, passes, rehearsal, issuers),
    async close(): Promise<void> {
      await air?.close();
      await rm(dataDir, { recursive: true, force: true });
    },
  };
}
