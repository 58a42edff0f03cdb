import { randomUUID } from 'node:crypto';
import type { OnProgress } from '../../store/audit/read.ts';
import { describeFailure } from '../failure.ts';
import type { Job } from './state.ts';

const kept = 5;

/** A browser saves a download by itself and tells the page nothing, so the station says how far it has come. */
export function createJobs(publish: (jobs: Job[]) => void) {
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
    return { onProgress, end: (problem?: string) => update({ id, state: problem ? 'failed' : 'done', progress, problem }) };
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
    /** Wraps a download's content. Nothing runs until the browser fetches it. */
    stream<Chunk>(produce: (onProgress: OnProgress) => AsyncIterable<Chunk>) {
      const id = randomUUID();
      async function* content(): AsyncGenerator<Chunk> {
        const { onProgress, end } = start(id);
        let problem: string | undefined = 'The download was cancelled.';
        try {
          yield* produce(onProgress);
          problem = undefined;
        } catch (error) {
          problem = describeFailure(error).message;
          throw error;
        } finally {
          end(problem);
        }
      }
      return { id, content };
    },
  };
}
