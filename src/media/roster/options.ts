import { z } from 'zod';
import { headings, type Field } from './vocabulary.ts';

export const fields = Object.keys(headings) as Field[];

/** What an operator may say of a file, where the importer's own reading is wrong. */
export const rosterOptionsSchema = z.object({
  encoding: z.string().optional(),
  sheet: z.string().optional(),
  /** 0 for a list without headings. */
  headingLine: z.int().min(0).optional(),
  /** For a field, its column: a heading, a letter or a number. An empty one stands for none. */
  fields: z.partialRecord(z.enum(fields), z.string().max(200)).optional(),
  /** More columns to keep with each person. */
  extras: z.array(z.string().max(200)).max(10).optional(),
  /** Lines to take although they would be left out. */
  take: z.array(z.int()).max(100_000).optional(),
});

export type RosterOptions = z.output<typeof rosterOptionsSchema>;
