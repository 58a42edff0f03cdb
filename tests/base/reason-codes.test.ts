import { expect, test } from 'vitest';
import { asReason, reasonCodes } from '../../src/base/reason-codes.ts';
import { arabic } from '../../src/renderer/languages/ar.ts';
import { spanish } from '../../src/renderer/languages/es.ts';
import { french } from '../../src/renderer/languages/fr.ts';
import { hindi } from '../../src/renderer/languages/hi.ts';

const codes = Object.values(reasonCodes).flatMap(Object.keys);

const introduction = `# Reason codes

Each reason in a [verdict](commands.md) or a [log entry](audit.md) has a \`code\` and a \`message\`. Programs should go by the code: a released one never changes, while a message may be reworded.

This page is written from \`src/base/reason-codes.ts\` by \`npx vitest run tests/base/reason-codes.test.ts -u\`.
`;

const headings = {
  evidence: 'From the check of the credential',
  policy: 'From the policy',
  door: 'From the door',
  channel: 'From a channel',
};

test('the reference page lists every code with its meaning', async () => {
  const sections = Object.entries(reasonCodes).map(([group, meanings]) => {
    const rows = Object.entries(meanings).map(([code, meaning]) => `| \`${code}\` | ${meaning} |\n`);
    return `## ${headings[group]}\n\n| Code | Meaning |\n| --- | --- |\n${rows.join('')}`;
  });
  await expect([introduction, ...sections].join('\n')).toMatchFileSnapshot('../../docs/reason-codes.md');
});

test.each(Object.entries({ arabic, spanish, french, hindi }))('%s translates each code once', (_, { reasons }) => {
  expect(Object.keys(reasons).sort()).toEqual(codes.toSorted());
  expect(Object.values(reasons).filter((sentence) => !sentence.trim())).toEqual([]);
});

test('a failure keeps its code only if that is a reason code', () => {
  expect(asReason({ code: 'host-down', message: 'Down.' })).toEqual({ code: 'host-down', message: 'Down.' });
  for (const code of ['storage', 'constructor', undefined]) {
    expect(asReason({ code, message: 'No.' })).toEqual({ code: 'check-failed', message: 'No.' });
  }
});
