import type { ReactNode } from 'react';
import { useTopic } from '../station/index.ts';
import { Notice, Progress } from '../ui/index.ts';

/** Follows one of the station's jobs, and shows `children` once it is done. */
export function JobProgress({ id, label, children }: { id: string; label: string; children?: ReactNode }) {
  const job = useTopic('audit')?.jobs.find((job) => job.id === id);
  if (job?.warning && job.state === 'done')
    return (
      <Notice tone="warn" title="Saved, with a warning">
        {job.warning}
      </Notice>
    );
  if (job?.state === 'done') return children;
  if (job?.state === 'failed') return <Notice tone="bad">{job.problem}</Notice>;
  return <Progress label={label} value={job?.progress} />;
}
