import { z } from 'zod';
import type { Channel, ChannelContext } from '../../door/channel.ts';
import { doorOperation, fileInput } from '../../runtime/operation.ts';
import { scanner } from './scan.ts';
import { turnstileApp, turnstilePath } from './turnstile-routes.ts';

export interface QrParts {
  apiToken: () => string;
  /** Offers a code to the other channels. */
  takeCode: NonNullable<Channel['takeCode']>;
  /** True for a Vailix code, which is no check-in. */
  takeContactCode: (text: string) => boolean;
}

/** Credentials that are themselves a code or a file: from the camera, a keyboard scanner or a turnstile. */
export function qrChannel({ door }: ChannelContext, { apiToken, takeCode, takeContactCode }: QrParts) {
  const input = z.object({ bytes: fileInput });
  const scan = scanner(door, takeCode);
  return {
    loopbackRoutes: { path: turnstilePath, app: turnstileApp(door, apiToken, scan) },
    operations: {
      /** The bytes of a QR code, from the camera or a keyboard scanner. The result arrives on the `door` topic. */
      'door.scan': doorOperation(input, async ({ bytes }) => {
        if (!takeContactCode(bytes.toString('latin1'))) await scan('code', bytes);
      }),
      'door.file': doorOperation(input, async ({ bytes }) => {
        await scan('file', bytes);
      }),
    },
  } satisfies Channel;
}
