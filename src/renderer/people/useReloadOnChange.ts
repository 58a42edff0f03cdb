import { useEffect, useRef } from 'react';
import { useTopic } from '../station/index.ts';

/** Asks again when somebody comes or goes, but never while the last answer is still on its way. */
export function useReloadOnChange({ loading, reload }: { loading: boolean; reload: () => void }): void {
  const revision = useTopic('people')?.revision;
  const loaded = useRef(revision);
  useEffect(() => {
    if (loading || loaded.current === revision) return;
    loaded.current = revision;
    reload();
  }, [loading, reload, revision]);
}
