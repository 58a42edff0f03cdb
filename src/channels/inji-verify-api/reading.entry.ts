import { serveAside } from '../../base/aside.ts';
import { asJsonText, parseAffordable } from '../../protocols/openid4vp/affordable-json.ts';
import type { Form } from '../../protocols/openid4vp/form.ts';
import { jsonBodies, readJsonBody, readLinkedCredential, type BodyName } from './bodies.ts';
import { Refusal } from './refusal.ts';
import { readSubmission, type Asked } from './submission.ts';

export const jobs = {
  body: (name: BodyName, text: string) => readJsonBody(jsonBodies[name], text, parseAffordable),
  credential: (text: string) => asJsonText(readLinkedCredential(text, parseAffordable)),
  submission(form: Form, asked: Asked) {
    try {
      const read = readSubmission(form, asked);
      return read.kind === 'error' ? read : { ...read, tokens: read.tokens.map(asJsonText) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { status, body, message, cause } = error;
      return { kind: 'refusal' as const, status, body, message, cause };
    }
  },
};

serveAside(jobs);
