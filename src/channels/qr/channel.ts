import { z } from 'zod';
import type { Channel, ChannelContext } from '../../door/channel.ts';
import { doorOperation, fileInput } from '../../runtime/operation.ts';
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
  return {
    loopbackRoutes: { path: turnstilePath, app: turnstileApp(door, apiToken, takeCode) },
    operations: {
      /** The bytes of a QR code, from the camera or a keyboard scanner. The result arrives on the `door` topic. */
      'door.scan': doorOperation(input, async ({ bytes }) => {
        const text = bytes.toString('latin1');
        if (takeContactCode(text)) return;
        await (takeCode(text) ?? door.checkIn({ channel: 'qr', presented: { kind: 'code', bytes } }));
      }),
      'door.file': doorOperation(input, async ({ bytes }) => {
        await door.checkIn({ channel: 'qr', presented: { kind: 'file', bytes } });
      }),
    },
  } satisfies Channel;
}
