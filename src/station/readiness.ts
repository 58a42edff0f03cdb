import { statfsSync } from 'node:fs';
import type { Station } from './station.ts';
import type { ChannelProblem } from './topics.ts';

export interface ReadinessItem {
  title: string;
  tone: 'good' | 'warn' | 'bad' | 'neutral';
  message: string;
  remedy?: string;
  /** Where it can be changed. */
  screen?: 'trust' | 'online' | 'bluetooth' | 'doors' | 'settings' | 'log';
}

type Finding = Omit<ReadinessItem, 'title' | 'screen'>;

const MB = 1e6;
/** A time server corrects a clock by less than this. */
const clockSlackMs = 60_000;

function trust(station: Station): Finding {
  const count = station.trust.count();
  const [first, ...more] = station.trust.warnings();
  if (count === 0) {
    return {
      tone: 'warn',
      message: "No issuer is trusted, so only this station's own passes get in.",
      remedy: 'Add an issuer.',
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

function channel(problem: ChannelProblem | undefined, ready: string, unusedCode: string): Finding {
  if (!problem) return { tone: 'good', message: ready };
  return { tone: problem.code === unusedCode ? 'neutral' : 'warn', message: problem.message, remedy: problem.remedy };
}

function disk({ dataDir, topics }: Station): Finding {
  const logProblem = topics.latest.door?.logProblem;
  if (logProblem) return { tone: 'bad', message: logProblem };
  const { bavail, bsize } = statfsSync(dataDir);
  const free = (bavail * bsize) / MB;
  const message = `${free >= 1000 ? `${(free / 1000).toFixed(1)} GB` : `${Math.floor(free)} MB`} is free for the log.`;
  if (free >= 500) return { tone: 'good', message };
  return {
    tone: free < 50 ? 'bad' : 'warn',
    message,
    remedy: 'Free some space: nobody is accepted once the disk is full.',
  };
}

function clock(station: Station): Finding {
  const now = station.clock();
  const reached = station.clockWatch.latestSeen();
  const inWords = (time: Date) => time.toLocaleString('en', { dateStyle: 'full', timeStyle: 'short' });
  if (reached.getTime() - now.getTime() <= clockSlackMs) return { tone: 'good', message: `It is ${inWords(now)}.` };
  return {
    tone: 'bad',
    message: `The clock has gone backwards. It says ${inWords(now)}, and has already said ${inWords(reached)}.`,
    remedy: "Check the laptop's date and time: expiry and age are judged by them.",
  };
}

function hub({ topics }: Station): ReadinessItem[] {
  const state = topics.latest.hub?.state ?? 'none';
  if (state === 'none') return [];
  const finding: Finding =
    state === 'connected'
      ? { tone: 'good', message: "This door shares check-ins with the venue's others." }
      : { tone: 'warn', message: 'The hub cannot be reached, so a pass used at another door is not known here.' };
  return [{ title: 'Other doors', screen: 'doors', ...finding }];
}

/** What to look at before the doors open. The screen adds the camera, which only it can see. */
export function readiness(station: Station): ReadinessItem[] {
  const { online, bluetooth } = station.topics.latest;
  const pin: Finding = station.lock.state().pinSet
    ? { tone: 'good', message: 'The console locks itself.' }
    : { tone: 'warn', message: 'Anyone at this laptop can open the console.', remedy: 'Set a PIN.' };
  return [
    { title: 'Trust', screen: 'trust', ...trust(station) },
    {
      title: 'Bluetooth',
      screen: 'bluetooth',
      ...channel(bluetooth?.problem, 'Wallets can connect by Bluetooth.', 'radio-off'),
    },
    { title: 'Online', screen: 'online', ...channel(online?.problem, 'Wallets have a code to scan.', 'not-set-up') },
    ...hub(station),
    { title: 'Disk', ...disk(station) },
    { title: 'Clock', ...clock(station) },
    { title: 'PIN', screen: 'settings', ...pin },
  ];
}
