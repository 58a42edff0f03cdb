import { useQuery } from '../station/index.ts';
import { Notice } from '../ui/index.ts';
import type { Policy } from './draft.ts';

/** Warns of rules that the station's own passes cannot meet. A draft that is half typed is not judged. */
export function PassFit({ draft }: { draft: Policy }) {
  const { data, error } = useQuery('station.tryPasses', { policy: draft });
  if (!data?.trouble || error) return null;
  return (
    <Notice tone="warn">
      {data.trouble.message} {data.trouble.remedy}
    </Notice>
  );
}
