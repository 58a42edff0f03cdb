import type { ChannelName } from '../base/channel-names.ts';
import type { VisitorId } from '../wallet/demo/state.ts';
import { insist, type Check } from './check.ts';
import type { TestDoor } from './test-door.ts';

/** Sends the visitor in by one channel, and says whether the door accepted. */
type Present = (door: TestDoor, visitor: VisitorId) => Promise<boolean>;

/** For each channel that the demo's phone can use. */
const byPhone =
  (channel: ChannelName): Present =>
  async (door, visitor) => {
    let sent: Promise<void> | undefined;
    const checkIn = await door.checkInAfter(async () => (sent = door.host.station.demo?.send(visitor, channel)));
    // The wallet has to hear of an acceptance too.
    await (checkIn.verdict.decision === 'accept' ? sent : sent?.catch(() => undefined));
    insist(checkIn.channel === channel, `The check-in came by ${checkIn.channel}.`);
    return checkIn.verdict.decision === 'accept';
  };

const byTurnstile: Present = async (door, visitor) => {
  const { code } = await door.passOf(visitor);
  const { verdict } = await door.checkInAfter(() => door.postToApi('/v1/door/scans', code, 'text/plain'));
  return verdict.decision === 'accept';
};

const byInjiVerifyApi: Present = async (door, visitor) => {
  const body = JSON.stringify((await door.passOf(visitor)).credential);
  const answer = await door.postToApi('/v1/verify/vc-verification', body, 'application/vc+ld+json');
  return ((await answer.json()) as { verificationStatus: string }).verificationStatus === 'SUCCESS';
};

/** A new channel joins with one line. */
const channels: [id: string, title: string, present: Present][] = [
  ['qr', 'QR code', byPhone('qr')],
  ['online', 'Online', byPhone('online')],
  ['bluetooth', 'Virtual Bluetooth', byPhone('bluetooth')],
  ['mdoc', 'ID on a phone, by virtual Bluetooth', byPhone('mdoc')],
  ['turnstile', 'Turnstile API', byTurnstile],
  ['inji-verify-api', 'Inji Verify API', byInjiVerifyApi],
];

export const channelChecks = channels.map(([id, title, present]): Check => ({
  id,
  title,
  async run(door) {
    insist(await present(door, 'valid'), 'A valid pass was not accepted.');
    insist(!(await present(door, 'altered')), 'An altered pass was accepted.');
    return 'A valid pass is accepted, and an altered one is not.';
  },
}));
