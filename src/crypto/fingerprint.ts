import { z } from 'zod';

/** A station's fingerprint as someone typed it, put into the form that the station shows. */
export const fingerprintSchema = z
  .string()
  .transform((text) => text.replace(/[\s:\p{Pd}]/gu, '').toUpperCase())
  .pipe(z.string().regex(/^[\dA-F]{40}$/, 'A fingerprint has 40 digits and letters from A to F, in ten groups.'))
  .transform((digits) => digits.replace(/.{4}\B/g, '$& '));
