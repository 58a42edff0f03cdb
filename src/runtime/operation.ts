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

/** As `z.base64()`, which decodes megabytes a second time, and slowly, to find out. */
const isBase64 = (text: string) => text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text);

/** A file's content, as base64. */
export const fileInput = z.stringFormat('base64', isBase64).transform((text) => Buffer.from(text, 'base64'));
