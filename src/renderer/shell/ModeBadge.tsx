import { FlaskConical } from 'lucide-react';
import { useLanguage } from '../languages/language.ts';
import type { StationState } from '../station/topics.ts';
import { Badge } from '../ui/index.ts';

/** Says that what is on screen admits nobody for real. */
export function ModeBadge({ station, rehearsal }: { station: StationState; rehearsal?: boolean }) {
  const { words } = useLanguage();
  if (!station.demo && !rehearsal) return null;
  return (
    <Badge tone="info" icon={FlaskConical}>
      {station.demo ? words.demo : words.rehearsal}
    </Badge>
  );
}
