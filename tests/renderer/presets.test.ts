import { expect, test } from 'vitest';
import { defaultPolicy, parsePolicy } from '../../src/policy/schema.ts';
import { jobs, policyFor, type JobName } from '../../src/renderer/guide/jobs.ts';
import { presetNames, presets } from '../../src/renderer/policy/presets.ts';

test.each(presetNames)('switching %s on or off leaves the other presets on', (name) => {
  const others = presetNames.filter((other) => other !== name);
  let policy = defaultPolicy;
  for (const other of others) policy = { ...policy, ...presets[other].on(policy) };
  const on = { ...policy, ...presets[name].on(policy) };
  const off = { ...on, ...presets[name].off(on) };
  expect(presetNames.filter((each) => presets[each].isOn(on))).toEqual(presetNames);
  expect(parsePolicy(off)).toEqual(policy);
});

test.each(Object.keys(jobs) as JobName[])('the job %s keeps the rules that are in force', (job) => {
  const rules = { minimumAge: 21, noPhoto: 'reject', blockList: { claim: 'name' }, reentryHours: 12 };
  expect(parsePolicy(policyFor(job, parsePolicy(rules)))).toMatchObject(rules);
});
