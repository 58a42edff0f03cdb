// DIF Presentation Exchange 2, as far as OpenID4VP's drafts and Inji Verify use it.
import { z } from 'zod';
import { parseWith } from '../../../base/schema.ts';
import { parsePath } from './json-path.ts';

const scalar = z.union([z.string(), z.number(), z.boolean()]);
const label = z.string().max(1000).optional();

// Strict, because a keyword that is ignored would let a credential pass a condition that nobody checked.
const valueFilter = z.strictObject({
  type: z.enum(['string', 'number', 'integer', 'boolean', 'array', 'object']).optional(),
  pattern: z.string().max(2000).optional(),
  const: scalar.optional(),
  enum: z.array(scalar).max(200).optional(),
  minimum: z.number().optional(),
  maximum: z.number().optional(),
  minLength: z.number().optional(),
  maxLength: z.number().optional(),
  $schema: label,
  format: label,
  title: label,
  description: label,
});

const filter = valueFilter.extend({ contains: valueFilter.optional(), not: valueFilter.optional() });

const path = z
  .string()
  .max(300)
  .refine((text) => parsePath(text) !== undefined, 'Use a JSONPath of names, indexes, * and .., with no expression');

const field = z.object({
  id: label,
  name: label,
  purpose: label,
  path: z.array(path).min(1).max(100),
  filter: filter.optional(),
  optional: z.boolean().optional(),
  intent_to_retain: z.boolean().optional(),
});

const formats = z.record(z.string().max(40), z.record(z.string().max(40), z.array(z.string().max(80)).max(40)));

const descriptor = z.object({
  id: z.string().min(1).max(200),
  name: label,
  purpose: label,
  group: z.array(z.string().max(200)).max(20).optional(),
  format: formats.optional(),
  constraints: z
    .object({
      limit_disclosure: z.enum(['required', 'preferred']).optional(),
      fields: z.array(field).max(100).optional(),
    })
    .default({}),
});

const count = z.int().min(0).optional();

const requirement = z.object({
  name: label,
  purpose: label,
  rule: z.enum(['all', 'pick']),
  count,
  min: count,
  max: count,
  from: z.string().max(200),
});

export const definitionSchema = z.object({
  id: z.string().min(1).max(200),
  name: label,
  purpose: label,
  format: formats.optional(),
  submission_requirements: z.array(requirement).max(20).optional(),
  input_descriptors: z.array(descriptor).max(50),
});

export type Definition = z.infer<typeof definitionSchema>;
export type Descriptor = z.infer<typeof descriptor>;
export type Field = z.infer<typeof field>;
export type Filter = z.infer<typeof filter>;
export type Requirement = z.infer<typeof requirement>;

export const parseDefinition = (value: unknown) => parseWith(definitionSchema, value, 'The presentation definition');
