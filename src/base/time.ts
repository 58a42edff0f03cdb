const isoForm = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** ISO 8601 only. A time with no offset is UTC, as MOSIP reads it; `Date` would take it as local. */
export function parseInstant(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = isoForm.exec(text) ?? [];
  if (!day) return undefined;
  const instant = new Date(`${day}T${time}${zone.toUpperCase()}`);
  // `Date` would roll 30 February over into March.
  const dayOfMonth = Number(day.slice(8));
  const exists = dayOfMonth <= 28 || new Date(day).getUTCDate() === dayOfMonth;
  return exists && !Number.isNaN(instant.getTime()) ? instant : undefined;
}

/** A NumericDate of JWT and CWT. */
export function fromUnixSeconds(seconds: unknown): Date | undefined {
  if (typeof seconds !== 'number' && typeof seconds !== 'bigint') return undefined;
  const instant = new Date(Number(seconds) * 1000);
  return Number.isNaN(instant.getTime()) ? undefined : instant;
}
