import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { createDoorDisplay } from '../../src/door/display.ts';
import { createTopics } from '../../src/runtime/topics.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function watchedDisplay() {
  const [topics, seen] = [createTopics(), []];
  const display = createDoorDisplay(topics, () => {});
  topics.subscribe(({ value }) => seen.push(value.result?.decision ?? `checking ${value.checking}`));
  return { display, seen };
}

test('a quick check goes straight to its result', () => {
  const { display, seen } = watchedDisplay();
  display.countChecking(1);
  vi.advanceTimersByTime(20);
  display.countChecking(-1, true);
  display.show({ id: 'a', decision: 'accept' });
  vi.advanceTimersByTime(1000);
  expect(seen).toEqual(['checking 0', 'accept']);
});

test('a slow check is shown as under way, until it ends', () => {
  const { display, seen } = watchedDisplay();
  display.countChecking(1);
  vi.advanceTimersByTime(1000);
  display.countChecking(-1);
  expect(seen).toEqual(['checking 0', 'checking 1', 'checking 0']);
});
