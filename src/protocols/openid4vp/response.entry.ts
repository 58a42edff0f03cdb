import { serveAside } from '../../base/aside.ts';
import { asJsonText, parseAffordable } from './affordable-json.ts';
import type { Form } from './form.ts';
import { openResponse, type Expected } from './open-response.ts';

export const jobs = {
  async open(form: Form, expected: Expected) {
    const opened = await openResponse(form, expected, parseAffordable);
    return opened.kind === 'error' ? opened : { ...opened, tokens: opened.tokens.map(asJsonText) };
  },
};

serveAside(jobs);
