const two = (value: number) => String(value).padStart(2, '0');

/** `2026-03-01 19:05:00` in this machine's time zone: the one form that spreadsheets read as a time in every locale. */
export function localTime(time: string | Date): string {
  const date = new Date(time);
  const day = `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;
  return `${day} ${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;
}
