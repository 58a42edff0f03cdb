import type { AuditState } from '../audit/state.ts';
import type { BluetoothState } from '../channels/tuvali/state.ts';
import type { DemoState } from '../wallet/demo/state.ts';
import type { DoorState } from '../door/state.ts';
import type { HubState } from '../hub/state.ts';
import type { LockState } from '../station/lock.ts';
import type { OnlineState } from '../channels/online/state.ts';
import type { PassesState } from '../passes/state.ts';
import type { StationState } from './preferences.ts';
import type { VailixState } from '../contacts/state.ts';

/** What screens watch. A locked screen receives these too, so none holds a secret or the log. */
export interface TopicValues {
  station: StationState;
  lock: LockState;
  door: DoorState;
  online: OnlineState;
  bluetooth: BluetoothState;
  vailix: VailixState;
  passes: PassesState;
  demo: DemoState;
  audit: AuditState;
  hub: HubState;
}

export type TopicUpdate = { [Name in keyof TopicValues]: { topic: Name; value: TopicValues[Name] } }[keyof TopicValues];

/** Why a channel has no QR code to show, and what to do about it. */
export interface ChannelProblem {
  code: string;
  message: string;
  remedy: string;
}

export type Topics = ReturnType<typeof createTopics>;

/** Keeps each topic's latest value, so that a screen that reconnects is whole at once. */
export function createTopics() {
  const latest: Partial<TopicValues> = {};
  const listeners = new Set<(update: TopicUpdate) => void>();
  return {
    latest: latest as Readonly<Partial<TopicValues>>,
    publish<Name extends keyof TopicValues>(topic: Name, value: TopicValues[Name]): void {
      latest[topic] = value;
      for (const listener of listeners) listener({ topic, value } as TopicUpdate);
    },
    /** Calls `listener` with every current value and then with each change. Returns what ends that. */
    subscribe(listener: (update: TopicUpdate) => void): () => void {
      for (const [topic, value] of Object.entries(latest)) listener({ topic, value } as TopicUpdate);
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
