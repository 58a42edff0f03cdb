import { inAttendantWords } from './attendant-words.ts';
import { useLanguage } from './language.ts';

/** A sentence from the station: translated by its code where possible, and otherwise marked as English. */
export function StationText({ code, message }: { code: string; message: string }) {
  const { reasons } = useLanguage();
  return Object.hasOwn(reasons, code) ? reasons[code] : <bdi lang="en">{inAttendantWords(message)}</bdi>;
}
