// Reads what callers send: on the door's thread if that is quick, and else aside.
import type { z } from 'zod';
import { asideIn } from '../../base/aside.ts';
import type { Json } from '../../base/json.ts';
import { siblingModule } from '../../base/module-path.ts';
import { hereOrAside } from '../../protocols/openid4vp/affordable-json.ts';
import { lengthOfForm, type Form } from '../../protocols/openid4vp/form.ts';
import { jsonBodies, readJsonBody, readLinkedCredential, type BodyName } from './bodies.ts';
import type { jobs } from './reading.entry.ts';
import { Refusal } from './refusal.ts';
import { readSubmission, type Asked, type Submission } from './submission.ts';

const aside = asideIn<typeof jobs>(siblingModule(import.meta.url, 'reading.entry'));

const nameOf = (schema: z.ZodType) => Object.entries(jsonBodies).find(([, known]) => known === schema)?.[0] as BodyName;

/** `schema` is one of `jsonBodies`. */
export const jsonBodyIn = (text: string, schema: z.ZodType) =>
  hereOrAside(
    text.length,
    (parse) => readJsonBody(schema, text, parse),
    () => aside('body', nameOf(schema), text),
  );

export const linkedCredentialIn = (text: string) =>
  hereOrAside<Json>(
    text.length,
    (parse) => readLinkedCredential(text, parse),
    () => aside('credential', text),
  );

export const submissionIn = (form: Form, { nonce, clientId, acceptsUnsigned }: Asked) =>
  hereOrAside<Submission>(
    lengthOfForm(form),
    (parse) => readSubmission(form, { nonce, clientId, acceptsUnsigned }, parse),
    async () => {
      const read = await aside('submission', form, { nonce, clientId, acceptsUnsigned });
      if (read.kind !== 'refusal') return read;
      throw Object.assign(new Refusal(read.status, read.body, read.message), { cause: read.cause });
    },
  );
