import { z } from 'zod';
import { Problem } from '../../base/problem.ts';
import { visitorIds } from './state.ts';
import type { Station } from '../../station/station.ts';
import { doorOperation } from '../../runtime/operation.ts';

const visit = z.object({ visitor: z.enum(visitorIds), channel: z.enum(['qr', 'online', 'bluetooth']) });

export const demoOperations = ({ demo }: Station) => ({
  /** The result arrives on the `door` topic. */
  'demo.send': doorOperation(visit, ({ visitor, channel }) => {
    if (!demo) throw new Problem('no-demo', 'Sample visitors come only to the demo.');
    return demo.send(visitor, channel);
  }),
});
