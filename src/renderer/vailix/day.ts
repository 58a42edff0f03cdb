import { formatDate } from '../ui/index.ts';

/** A date alone would be read as UTC, which is the day before in the Americas. */
export const formatDay = (day: string) => formatDate(`${day}T00:00`);
