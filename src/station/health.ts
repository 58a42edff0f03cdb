// Checks of the computer that a station runs on.
import { statfsSync } from 'node:fs';

export interface Health {
  tone: 'good' | 'warn' | 'bad' | 'neutral';
  message: string;
  remedy?: string;
}

/** A computer whose clock battery has died starts years before this. */
const earliestPlausible = new Date('2026-01-01T00:00:00Z');
const clockStepMs = 60_000;
const megabyte = 1_000_000;
const freeBytes = { bad: 50 * megabyte, warn: 500 * megabyte };

const inWords = (time: Date) => time.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short' });

/** With no network there is nothing to compare the clock with but the log. */
export function clockHealth(now: Date, latestEntry: Date | undefined): Health {
  const remedy = 'Set the date and time: expiry dates and ages are judged by this clock.';
  const reading = `The clock says ${inWords(now)}`;
  if (now < earliestPlausible) return { tone: 'bad', message: `${reading}, before Lintel was written.`, remedy };
  if (latestEntry && latestEntry.getTime() - now.getTime() > clockStepMs) {
    const message = `${reading}, before the log’s last entry (${inWords(latestEntry)}). It has gone backwards.`;
    return { tone: 'bad', message, remedy };
  }
  return { tone: 'good', message: `${reading}.` };
}

export function diskHealth(folder: string): Health {
  const { bavail, bsize } = statfsSync(folder);
  const free = bavail * bsize;
  const message = `${free < 1000 * megabyte ? `${Math.floor(free / megabyte)} MB` : `${(free / (1000 * megabyte)).toFixed(1)} GB`} is free.`;
  if (free >= freeBytes.warn) return { tone: 'good', message };
  const remedy = 'Free some space: nobody is accepted while the log cannot be written.';
  return { tone: free < freeBytes.bad ? 'bad' : 'warn', message, remedy };
}
