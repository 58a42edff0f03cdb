import { z } from 'zod';
import { reportInput, settingsInput } from './inputs.ts';
import { doorOperation, fileInput, noInput, operation } from '../runtime/operation.ts';
import type { Vailix } from './contacts.ts';

const withId = z.object({ id: z.uuid() });

/** Changes to the nearby list arrive on the `vailix` topic. */
export const vailixOperations = ({ vailix }: { vailix: Vailix }) => ({
  'vailix.describe': operation(noInput, () => vailix.describe()),
  'vailix.enable': operation(z.object({ enabled: z.boolean() }), ({ enabled }) => vailix.enable(enabled)),
  'vailix.configure': operation(settingsInput, ({ options, appSecret }) => vailix.configure(options, appSecret)),
  /** Lasts a few seconds, so the screen repeats it. */
  'vailix.startDiscovery': operation(noInput, () => vailix.startDiscovery()),
  /** Locking the console leaves the screen too. */
  'vailix.stopDiscovery': doorOperation(noInput, () => vailix.stopDiscovery()),
  'vailix.nearby': operation(noInput, () => vailix.getNearbyUsers()),
  'vailix.pair': operation(withId, ({ id }) => vailix.pairWithUser(id)),
  'vailix.unpair': operation(withId, ({ id }) => vailix.unpairUser(id)),
  'vailix.code': operation(noInput, () => vailix.code()),
  'vailix.scan': operation(z.object({ bytes: fileInput }), ({ bytes }) =>
    vailix.pairWithCode(bytes.toString('latin1')),
  ),
  'vailix.contacts': operation(noInput, () => vailix.contacts()),
  'vailix.forgetContact': operation(withId, ({ id }) => vailix.forgetContact(id)),
  'vailix.report': operation(reportInput, ({ days, metadata }) => vailix.report(days, metadata)),
  'vailix.checkReports': operation(noInput, () => vailix.checkReports()),
  'vailix.matches': operation(noInput, () => vailix.matches()),
  'vailix.acknowledge': operation(z.object({ ids: z.array(z.uuid()) }), ({ ids }) => vailix.acknowledge(ids)),
});
