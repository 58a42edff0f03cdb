import { randomUUID } from 'node:crypto';
import type { OnProgress } from './read.ts';
import { describeFailure } from '../runtime/failure.ts';
import type { Job } from './state.ts';

/** Whoever waits for an export or a backup. */
export interface Watcher {
  onProgress?: OnProgress;
  warn: (warning: string) => void;
}

const kept = 5;

export interface Jobs {
  run<Result>(id: string, work: (onProgress: OnProgress) => Promise<Result>): Promise<Result>;
  /** Wraps a download's content. Nothing runs until the browser fetches it. */
  stream<Chunk>(produce: (watcher: Watcher) => AsyncIterable<Chunk>): {
    id: string;
    content: () => AsyncGenerator<Chunk>;
  };
}

/** A browser saves a download by itself and tells the page nothing, so the station says how far it has come. */
export function createJobs(publish: (jobs: Job[]) => void): Jobs {
  let jobs: Job[] = [];

  function update(job: Job): void {
    jobs = [...jobs.filter(({ id }) => id !== job.id), job].slice(-kept);
    publish(jobs);
  }

  function start(id: string) {
    let progress = 0;
    update({ id, state: 'running', progress });
    const onProgress: OnProgress = (done, total) => {
      const reached = Math.floor((100 * done) / total) / 100;
      if (reached !== progress) update({ id, state: 'running', progress: (progress = reached) });
    };
    const end = (outcome: Pick<Job, 'problem' | 'warning'> = {}) =>
      update({ id, state: outcome.problem ? 'failed' : 'done', progress, ...outcome });
    return { onProgress, end };
  }

  return {
    async run<Result>(id: string, work: (onProgress: OnProgress) => Promise<Result>): Promise<Result> {
      const { onProgress, end } = start(id);
      try {
        return await work(onProgress);
      } finally {
        end();
      }
    },
    stream<Chunk>(produce: (watcher: Watcher) => AsyncIterable<Chunk>) {
      const id = randomUUID();
      async function* content(): AsyncGenerator<Chunk> {
        const { onProgress, end } = start(id);
        let problem: string | undefined = 'The download was cancelled.';
        const warnings: string[] = [];
        try {
          yield* produce({ onProgress, warn: (warning) => warnings.push(warning) });
          problem = undefined;
        } catch (error) {
          problem = describeFailure(error).message;
          throw error;
        } finally {
          end({ problem, warning: warnings.join(' ') || undefined });
        }
      }
      return { id, content };
    },
  };
}
