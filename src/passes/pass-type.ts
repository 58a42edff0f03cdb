import { z } from 'zod';
import { attributeFor, attributeNames, type AttributeName } from './attributes.ts';
import { endsAfterStart, eventDateSchema } from './validity.ts';

// A label becomes a file name and a member of a JSON-LD object, where these would mean something else.
const reservedLabel = /^(id|type|proof|con|prn|aux|nul|com\d|lpt\d)$/i;

const label = z
  .string()
  .regex(/^[a-z][\w-]{0,31}$/i, 'A label is up to 32 letters, digits, "-" and "_", and starts with a letter.')
  .refine((text) => !reservedLabel.test(text), { error: ({ input }) => `"${String(input)}" cannot be a label.` });

const attribute = z.string().transform((text, context): AttributeName => {
  const name = attributeFor(text);
  if (name) return name;
  context.addIssue(`"${text}" is not an attribute. Choose from ${attributeNames.join(', ')}.`);
  return z.NEVER;
});

const allDiffer = (values: string[]) => new Set(values.map((value) => value.toLowerCase())).size === values.length;

const code = z.strictObject({
  label,
  attributes: z
    .array(attribute)
    .min(1, 'A code needs at least one attribute.')
    .refine(allDiffer, 'A code lists an attribute twice.'),
});

export const passTypeSchema = z
  .strictObject({
    version: z.literal(1).default(1),
    /** The credential's type, `vct` or document type: what a door policy asks for. */
    id: z
      .string()
      .regex(
        /^[A-Z][A-Za-z\d]{0,63}$/,
        'The credential type is letters and digits and starts with a capital: StaffPass.',
      )
      .refine((id) => !/^(Verifiable|Bitstring)|(Signature|Key)\d{4}$/.test(id), 'That credential type is reserved.'),
    name: z.string().trim().min(1, 'A pass type needs a name.').max(60),
    validDays: z
      .int()
      .min(1, 'A pass is valid for at least a day.')
      .max(3660, 'A pass is valid for ten years at most.')
      .default(365),
    /** The dates of an event. `validUntil` takes the place of `validDays`. */
    validFrom: eventDateSchema.optional(),
    validUntil: eventDateSchema.optional(),
    algorithm: z.enum(['EdDSA', 'ES256']).default('EdDSA'),
    /** `inji` is the encoding that Inji Certify writes and Inji Verify reads. */
    dialect: z.enum(['spec', 'inji']).default('spec'),
    codes: z
      .array(code)
      .min(1, 'A pass type needs at least one code.')
      .max(6, 'A pass type has six codes at most.')
      .refine((codes) => allDiffer(codes.map(({ label }) => label)), 'Two codes have the same label.'),
  })
  .refine(endsAfterStart, 'The last day is before the first.');

export type PassType = z.output<typeof passTypeSchema>;

export const defaultPassType: PassType = {
  version: 1,
  id: 'VenuePass',
  name: 'Venue pass',
  validDays: 365,
  algorithm: 'EdDSA',
  dialect: 'spec',
  codes: [
    { label: 'identity', attributes: ['id', 'fullName', 'dateOfBirth', 'gender', 'face'] },
    { label: 'age', attributes: ['dateOfBirth', 'face'] },
  ],
};
