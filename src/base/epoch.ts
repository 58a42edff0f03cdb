export const epochSeconds = (date: Date) => Math.floor(date.getTime() / 1000);

/** RFC 3339 without a fraction, which ISO 18013-5 forbids and some JSON-LD verifiers refuse. */
export const wholeSeconds = (date: Date) => date.toISOString().replace(/\.\d+Z$/, 'Z');
