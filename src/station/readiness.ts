import { clockHealth, diskHealth, type Health } from './health.ts';
import { rulesHealth } from './rules-readiness.ts';
import type { Station } from './station.ts';
import { listChannels } from '../channels/registry.ts';
import type { ChannelReadiness } from '../door/channel.ts';

export interface ReadinessItem extends Health {
  title: string;
  /** Where it can be changed. */
  screen?: 'trust' | 'policy' | ChannelReadiness['screen'] | 'doors' | 'settings' | 'log';
}

function trust(station: Station): Health {
  const count = station.trust.count();
  const [first, ...more] = station.trust.warnings();
  if (count === 0) {
    const { total } = station.passes.service.register.page({}, 0);
    if (total > 0)
      return { tone: 'good', message: `Only your own passes get in. Issued: ${total.toLocaleString('en')}.` };
    return {
      tone: 'warn',
      message: 'No issuer is trusted and no pass is issued, so nobody can get in.',
      remedy: 'Add an issuer, or issue passes.',
    };
  }
  if (!first)
    return {
      tone: 'good',
      message: `${count === 1 ? 'One issuer is' : `${count} issuers are`} trusted and up to date.`,
    };
  const message = `${first.issuer}: ${first.message}${more.length > 0 ? ` (And ${more.length} more.)` : ''}`;
  return { tone: 'warn', message, remedy: 'Refresh while the laptop is online.' };
}

function disk({ dataDir, topics }: Station): Health {
  const logProblem = topics.latest.door?.logProblem;
  return logProblem ? { tone: 'bad', message: logProblem } : diskHealth(dataDir);
}

function hub({ topics }: Station): ReadinessItem[] {
  const state = topics.latest.hub?.state ?? 'none';
  if (state === 'none') return [];
  const finding: Health =
    state === 'connected'
      ? { tone: 'good', message: "This door shares check-ins with the venue's others." }
      : { tone: 'warn', message: 'The hub cannot be reached, so a pass used at another door is not known here.' };
  return [{ title: 'Other doors', screen: 'doors', ...finding }];
}

function sandbox({ options }: Station): ReadinessItem[] {
  if (options.desktop?.sandboxed !== false) return [];
  const message = 'The app runs without the sandbox that confines its window.';
  return [{ title: 'Sandbox', tone: 'warn', message, remedy: 'On Ubuntu, install the deb in place of the AppImage.' }];
}

/** What to look at before the doors open. The screen adds the camera, which only it can see. */
export async function readiness(station: Station): Promise<ReadinessItem[]> {
  const pin: Health = station.lock.state().pinSet
    ? { tone: 'good', message: 'The console locks itself.' }
    : { tone: 'warn', message: 'Anyone at this laptop can open the console.', remedy: 'Set a PIN.' };
  return [
    { title: 'Trust', screen: 'trust', ...trust(station) },
    { title: 'Policy', screen: 'policy', ...(await rulesHealth(station)) },
    ...listChannels(station.channels).flatMap((channel) => channel.readiness?.() ?? []),
    ...hub(station),
    { title: 'Disk', ...disk(station) },
    { title: 'Clock', ...clockHealth(station.clock(), station.clockWatch.latestSeen()) },
    { title: 'PIN', screen: 'settings', ...pin },
    ...sandbox(station),
  ];
}
