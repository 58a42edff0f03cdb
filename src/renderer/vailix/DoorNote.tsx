import { useLanguage } from '../languages/language.ts';
import { useTopic } from '../station/index.ts';
import { Notice } from '../ui/index.ts';

/** Answers a Vailix code shown at the door, which is no check-in, and points the attendant to unread warnings. */
export function VailixDoorNote({ forVisitors }: { forVisitors: boolean }) {
  const words = useLanguage().words.vailix;
  const { scanned, newMatches = 0 } = useTopic('vailix') ?? {};
  return (
    <>
      {scanned && (
        <Notice tone={scanned.outcome === 'refused' ? 'warn' : 'info'} title={words[scanned.outcome]}>
          <bdi lang="en">{scanned.outcome === 'refused' ? scanned.message : scanned.displayName}</bdi>
        </Notice>
      )}
      {!forVisitors && newMatches > 0 && <Notice tone="neutral">{words.unread}</Notice>}
    </>
  );
}
