// An id number is printed in groups and signed without them, or the other way round. These functions take match keys.

/** What may stand between the groups. The lists' index removes the same, so a change here needs a new index. */
const separators = /[ ./,'-]+/g;
const groupsOnly = /^[\p{L}\d]+([ ./,'-]+[\p{L}\d]+)*$/u;
const decimal = /^\d+[.,]\d{1,2}$/;
const date = /^(\d{4}([./-]\d\d?){2}|(\d\d?[./-]){2}\d{4})$/;

/** In a shorter value the grouping carries meaning: seat 1-23 is neither 123 nor 12-3. */
const shortestGrouped = 5;
const shortestRegrouped = 8;

export const isIdNumber = (key: string) => /\d/.test(key) && groupsOnly.test(key) && !decimal.test(key);

export const ungrouped = (key: string) => key.replace(separators, '').replace(/^0+/, '');

/** With only the separators that stand between two digits. */
const digitGroups = (key: string) => key.replace(separators, ' ').replace(/(?<!\d) | (?!\d)/g, '');

/** One spelling for all groupings of an id number. Stored uses are keyed by it, so it never changes. */
export function canonicalKey(key: string): string {
  if (!isIdNumber(key)) return key;
  const groups = digitGroups(key);
  return groups.replaceAll(' ', '').length >= shortestGrouped && !date.test(key)
    ? ungrouped(key)
    : groups.replace(/^0+\B/, '');
}

/** Whether two keys are equal, or one id number in two groupings. */
export function sameKey(one: string, other: string): boolean {
  if (one === other) return true;
  if (!isIdNumber(one) || !isIdNumber(other) || ungrouped(one) !== ungrouped(other)) return false;
  const groups = [one, other].map(digitGroups);
  if (groups[0] === groups[1]) return true;
  const length = Math.max(...groups.map((text) => text.replaceAll(' ', '').length));
  const bothGrouped = groups.every((text) => text.includes(' '));
  return length >= (bothGrouped || date.test(one) || date.test(other) ? shortestRegrouped : shortestGrouped);
}
