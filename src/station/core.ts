import { lockDataFolder } from '../db/instance-lock.ts';
import { watchClock, type ClockWatch } from './clock-watch.ts';
import { openDataFolder } from '../runtime/data-folder.ts';
import { createDoor } from '../door/door.ts';
import type { StationEvent } from '../runtime/events.ts';
import { createLock, type PinLock } from './lock.ts';
import type { StationOptions } from '../runtime/options.ts';
import { openPreferences } from '../runtime/preferences.ts';
import { openRules } from '../packs/rules.ts';
import { openPassRows } from '../passes/rows.ts';
import { startPeople, type LivePeople } from '../people/live.ts';
import { openVenue } from '../people/venue.ts';
import { createTopics } from '../runtime/topics.ts';
import { createVerifier } from '../credentials/threads/pool.ts';
import type { ChannelContext } from '../door/channel.ts';

export interface Core extends ChannelContext {
  lock: PinLock;
  clockWatch: ClockWatch;
  people: LivePeople;
  close: () => Promise<void>;
}

const watchMs = 1000;

/** The path from a presented credential to a logged decision. Channels and features are built on it. */
export function openCore(options: StationOptions): Core {
  const folder = openDataFolder(options);
  let unlockFolder: () => void;
  try {
    unlockFolder = lockDataFolder(options.dataDir);
  } catch (error) {
    folder.close();
    throw error;
  }
  const topics = createTopics();
  const emit = (event: StationEvent) => options.onEvent?.(event);
  const preferences = openPreferences(folder);
  const rules = openRules(folder, options);
  const verifier = createVerifier(() => rules.trust.issuers(), folder.clock);
  verifier.warmUp();
  const venue = openVenue(folder, rules.policy);
  const door = createDoor({
    venue,
    verifier,
    topics,
    emit,
    isAttended: () => preferences.get().attended,
    demo: options.demo ?? false,
  });
  const people = startPeople(venue, door, topics);
  const lock = createLock(folder, topics);
  const passRows = openPassRows(folder.db);
  const clockWatch = watchClock(folder);

  /** Also runs on a timer, because commands change the folder from other processes. */
  function announce(): void {
    rules.trust.announceChange();
    rules.policy.announceChange();
    verifier.warmUp();
    const station = {
      preferences: preferences.get(),
      demo: options.demo ?? false,
      desktop: options.desktop !== undefined,
      trustedIssuers: rules.trust.count(),
      hasPasses: passRows.page({}, 1, 0).length > 0,
    };
    if (JSON.stringify(station) !== JSON.stringify(topics.latest.station)) topics.publish('station', station);
    if (lock.state().pinSet !== topics.latest.lock?.pinSet) topics.publish('lock', lock.state());
  }
  announce();
  const watch = setInterval(() => {
    try {
      clockWatch.look();
      announce();
    } catch {
      // A failing database is reported where it matters: the door refuses, and says why.
    }
  }, watchMs).unref();

  return {
    ...folder,
    ...rules,
    options,
    topics,
    emit,
    announce,
    preferences,
    verifier,
    door,
    people,
    lock,
    clockWatch,
    async close(): Promise<void> {
      clearInterval(watch);
      people.close();
      await door.close();
      await verifier.close();
      folder.close();
      unlockFolder();
    },
  };
}
