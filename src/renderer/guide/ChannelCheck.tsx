import { CheckList } from '../readiness/CheckList.tsx';
import { useReadiness } from '../readiness/useReadiness.ts';
import { ReaderCheck } from '../settings/ReaderCheck.tsx';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';
import { ErrorNotice } from '../ui/index.ts';

export function ChannelCheck({ station }: { station: StationState }) {
  const { data = [], error } = useReadiness();
  const channelLabels = useTopic('channelLabels') ?? {};
  // Without their links, which would lead out of the guide.
  const channels = data.flatMap(({ screen, ...item }) => (screen && screen in channelLabels ? [item] : []));
  return (
    <>
      <ReaderCheck stored={station.preferences} />
      <CheckList items={channels} />
      <ErrorNotice error={error} />
    </>
  );
}
