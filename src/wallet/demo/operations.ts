import { z } from 'zod';
import { channelNames } from '../../base/channel-names.ts';
import { Problem } from '../../base/problem.ts';
import { visitorIds } from './state.ts';
import { doorOperation } from '../../runtime/operation.ts';
import type { Demo } from './demo.ts';

const visit = z.object({ visitor: z.enum(visitorIds), channel: z.enum(channelNames) });

export const demoOperations = ({ demo }: { demo?: Demo }) => ({
  /** The result arrives on the `door` topic. */
  'demo.send': doorOperation(visit, ({ visitor, channel }) => {
    if (!demo) throw new Problem('no-demo', 'Sample visitors come only to the demo.');
    return demo.send(visitor, channel);
  }),
});
