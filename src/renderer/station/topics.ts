import { useSyncExternalStore } from 'react';
import type { TopicUpdate, TopicValues } from '../../server/console-api.ts';
import { createWatchers } from '../ui/watchers.ts';
import { authorization } from './api.ts';

/** `refused`: the station is there, but this window's secret is from another launch. */
export type Connection = 'connecting' | 'open' | 'lost' | 'refused';

export type StationState = TopicValues['station'];

const retryMs = 1000;
/** A used code is replaced just before its visitor's result comes. Drawing that first would cost the result a frame. */
const newCodeWaitsMs = 50;
const values: Partial<TopicValues> = {};
const watchers = createWatchers();
let connection: Connection = 'connecting';

function announce(state: Connection): void {
  connection = state;
  watchers.notify();
}

async function readEvents(body: ReadableStream<BufferSource>): Promise<void> {
  let pending = '';
  for await (const text of body.pipeThrough(new TextDecoderStream())) {
    const events = (pending + text).split('\n\n');
    pending = events.pop() ?? '';
    const updates = events
      .filter((line) => line.startsWith('data: '))
      .map((line) => JSON.parse(line.slice('data: '.length)) as TopicUpdate);
    for (const { topic, value } of updates) Object.assign(values, { [topic]: value });
    if (updates.some(({ topic }) => topic !== 'online')) announce('open');
    else setTimeout(() => announce(connection), newCodeWaitsMs);
  }
}

/** Follows the station's topics for the life of the page. EventSource cannot send the secret in a header. */
export async function watchStation(): Promise<never> {
  for (;;) {
    const response = await fetch('/api/events', { headers: authorization() }).catch(() => undefined);
    if (response?.ok && response.body) await readEvents(response.body).catch(() => undefined);
    announce(response?.status === 401 ? 'refused' : 'lost');
    await new Promise((resolve) => setTimeout(resolve, retryMs));
  }
}

/** A topic's latest value; undefined until the station has published one. */
export const useTopic = <Name extends keyof TopicValues>(name: Name): TopicValues[Name] | undefined =>
  useSyncExternalStore(watchers.subscribe, () => values[name]);

export const useConnection = () => useSyncExternalStore(watchers.subscribe, () => connection);
