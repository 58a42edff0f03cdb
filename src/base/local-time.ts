const two = (value: number) => String(value).padStart(2, '0');

/** `2026-03-01` on this machine's calendar. */
export const localDate = (date: Date) => `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;

/** `2026-03-01 19:05:00` in this machine's time zone: the one form that spreadsheets read as a time in every locale. */
export function localTime(time: string | Date): string {
  const date = new Date(time);
  return `${localDate(date)} ${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;
}
