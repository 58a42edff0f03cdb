import type { ChannelProblem } from '../../server/console-api.ts';
import { CheckList, type CheckItem } from '../readiness/CheckList.tsx';
import { ReaderCheck } from '../settings/ReaderCheck.tsx';
import { useTopic } from '../station/index.ts';
import type { StationState } from '../station/topics.ts';

function channelItem(title: string, state: { uri?: string; problem?: ChannelProblem } | undefined): CheckItem {
  if (state?.problem) return { title, tone: 'warn', ...state.problem };
  return state?.uri
    ? { title, tone: 'good', message: 'The door shows its QR code.' }
    : { title, tone: 'neutral', message: 'Not in use.' };
}

export function ChannelCheck({ station }: { station: StationState }) {
  const channels = [channelItem('Online', useTopic('online')), channelItem('Bluetooth', useTopic('bluetooth'))];
  return (
    <>
      <ReaderCheck stored={station.preferences} />
      <CheckList items={channels} />
    </>
  );
}
