import type { Failure } from '../base/problem.ts';
import type { StationState } from './preferences.ts';

export interface LockState {
  pinSet: boolean;
  /** Always false while no PIN is set. */
  locked: boolean;
}

/**
 * What screens watch. Each feature declares its own topic in its `state.ts`. A locked screen receives these too, so
 * none holds a secret or the log.
 */
export interface TopicValues {
  station: StationState;
  lock: LockState;
}

export type TopicUpdate = { [Name in keyof TopicValues]: { topic: Name; value: TopicValues[Name] } }[keyof TopicValues];

/** Why a channel has no QR code to show, and what to do about it. */
export interface ChannelProblem extends Failure {
  remedy: string;
}

export interface Topics {
  latest: Readonly<Partial<TopicValues>>;
  publish<Name extends keyof TopicValues>(topic: Name, value: TopicValues[Name]): void;
  /** Calls `listener` with every current value and then with each change. Returns what ends that. */
  subscribe(listener: (update: TopicUpdate) => void): () => void;
}

/** Keeps each topic's latest value, so that a screen that reconnects is whole at once. */
export function createTopics(): Topics {
  const latest: Partial<TopicValues> = {};
  const listeners = new Set<(update: TopicUpdate) => void>();
  return {
    latest,
    publish(topic, value) {
      latest[topic] = value;
      for (const listener of listeners) listener({ topic, value } as TopicUpdate);
    },
    subscribe(listener) {
      for (const [topic, value] of Object.entries(latest)) listener({ topic, value } as TopicUpdate);
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
