import { z } from 'zod';

export interface Operation<Input = never, Output = unknown> {
  /** `operator` is refused while the console is locked. */
  access: 'door' | 'operator';
  /** Checks the input and runs. `Input` exists for the renderer's types. */
  call(input: unknown, typed?: (input: Input) => void): Output | Promise<Output>;
}

type Define = <Schema extends z.ZodType, Output>(
  schema: Schema,
  run: (input: z.output<Schema>) => Output | Promise<Output>,
) => Operation<z.input<Schema>, Output>;

const define =
  (access: Operation['access']): Define =>
  (schema, run) => ({ access, call: (input) => run(schema.parse(input)) });

/** Needs the PIN. A thrown `Problem` reaches the screen as `{code, message}`. */
export const operation = define('operator');

/** Works while the console is locked: only for what anyone at the door may do. */
export const doorOperation = define('door');

export const noInput = z.undefined();

/** As `z.base64()`, which is slow over megabytes. Node passes over what is not base64, and so yields fewer bytes. */
function decodeBase64(text: string): Buffer | undefined {
  const isAscii = Buffer.byteLength(text) === text.length;
  if (text.length % 4 !== 0 || !isAscii || text.includes('-') || text.includes('_')) return undefined;
  const bytes = Buffer.from(text, 'base64');
  return bytes.length === Buffer.byteLength(text, 'base64') ? bytes : undefined;
}

/** A file's content, as base64. */
export const fileInput = z.string().transform((text, context) => {
  const bytes = decodeBase64(text);
  if (!bytes) context.issues.push({ code: 'invalid_format', format: 'base64', input: text });
  return bytes ?? z.NEVER;
});
