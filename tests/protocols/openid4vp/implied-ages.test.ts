import { expect, test } from 'vitest';
import { answerTo } from '../../../src/channels/online/answered.ts';

const [mdl, namespace] = ['org.iso.18013.5.1.mDL', 'org.iso.18013.5.1'];
const claims = [{ path: [namespace, 'age_over_18'], values: [true] }];
const dcql = { credentials: [{ id: 'licence', format: 'mso_mdoc', meta: { doctype_value: mdl }, claims }] };

test.each([
  [{ age_over_21: true }, true],
  [{ age_over_16: true }, false],
  [{ age_over_21: false }, false],
  [{ age_over_16: false }, false],
  [{ age_over_21: true, age_over_16: false }, false],
  [{ age_over_21: true, age_over_18: false }, false],
])('%j as an answer to "over 18": %s', async (elements, answers) => {
  const credential = {
    format: 'mso_mdoc',
    types: [mdl],
    unsigned: [],
    proven: { document: { [namespace]: elements } },
  };
  expect((await answerTo({ dcql }, { credentials: [credential] })).objections).toHaveLength(answers ? 0 : 1);
});
