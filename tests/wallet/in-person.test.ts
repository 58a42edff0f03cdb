import { expect, test } from 'vitest';
import { parsePolicy } from '../../src/policy/schema.ts';
import { topicWhere } from '../support/bluetooth.ts';
import { testStation } from '../support/station.ts';

test('in a rehearsal the companion wallet shows its mdoc to a door that has no adapter', async () => {
  const { call, station, entries } = await testStation();
  const { service } = station.passes;
  await service.issue(service.types.get(), { id: 'S-1', fullName: 'Noor Haddad', dateOfBirth: '1990-05-15' });
  const [{ id: pass }] = (await call('passes.list', {})).passes;
  station.policy.set(parsePolicy({ show: ['name'], log: ['name'] }));
  await call('passes.rehearse', { on: true });
  const { id: card } = await call('wallet.download', { pass, format: 'mso_mdoc' });
  const decided = (decision) => topicWhere(station, 'door', ({ result }) => result?.decision === decision);

  expect(await call('wallet.showToReader', { card })).toEqual({ claims: ['fullName'], retained: ['fullName'] });
  await call('wallet.answer', { agreed: true });
  expect((await decided('accept')).result).toMatchObject({ channel: 'mdoc', name: 'Noor Haddad', holder: 'subject' });
  expect(entries().at(-1)).toMatchObject({ channel: 'mdoc', mode: 'rehearsal' });

  await call('wallet.showToReader', { card });
  await call('wallet.answer', { agreed: false });
  expect((await decided('reject')).result.reasons).toMatchObject([{ code: 'mdoc-nothing-shared' }]);

  station.policy.set(parsePolicy({ types: ['org.iso.18013.5.1.mDL'] }));
  await expect(call('wallet.showToReader', { card })).rejects.toThrow('does not ask for this card');
  station.policy.set(parsePolicy({ types: ['urn:eudi:pid:1'] }));
  await expect(call('wallet.showToReader', { card })).rejects.toThrow('takes no ID');
});
