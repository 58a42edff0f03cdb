import { useInterval, useQuery } from '../station/index.ts';

const refreshMs = 3000;

export function useReadiness() {
  const query = useQuery('station.readiness');
  useInterval(query.reload, refreshMs);
  return query;
}
