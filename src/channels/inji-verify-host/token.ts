import { z } from 'zod';
import type { ChannelContext } from '../../door/channel.ts';

export const hostTokenSchema = z
  .string()
  .trim()
  .transform((text) => text.replace(/^Bearer\s+/i, ''))
  .pipe(z.string().regex(/^[!-~]{0,4000}$/, 'A token holds no spaces or accented letters.'));

const name = 'online-host-token';
const storedSchema = z.object({ url: z.string(), token: z.string() });

/** The Bearer token of a host that wants one. It is kept with the host's address, and never sent to another. */
export const openHostToken = ({ secrets }: ChannelContext) => ({
  get(url: string): string | undefined {
    const sealed = secrets.get(name);
    const stored = sealed && storedSchema.parse(JSON.parse(sealed.toString()));
    return stored?.url === url ? stored.token : undefined;
  },
  set(url: string, token: string): void {
    if (token) secrets.set(name, Buffer.from(JSON.stringify({ url, token })));
    else secrets.remove(name);
  },
});
