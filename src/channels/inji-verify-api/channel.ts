import { z } from 'zod';
import type { Channel } from '../../door/channel.ts';
import { fileInput, noInput, operation } from '../../runtime/operation.ts';
import type { Online } from '../online/online.ts';
import { apiSettingsSchema } from './access.ts';
import { apiPath } from './api.ts';
import { injiVerifyApp } from './http/app.ts';

/** Programs that were written for Inji Verify. Their wallets reach the station as Online's do. */
export const injiVerifyApiChannel = ({ api, publicUrl }: Pick<Online, 'api' | 'publicUrl'>) =>
  ({
    loopbackRoutes: { path: apiPath, app: injiVerifyApp(api) },
    walletRoutes: (admitStranger) => injiVerifyApp(api, admitStranger),
    operations: {
      'online.api': operation(noInput, () => ({
        settings: api.access.settings(),
        token: api.access.token(),
        definitions: api.definitions.list(),
        publicUrl: publicUrl(),
      })),
      'online.changeApi': operation(apiSettingsSchema, (settings) => api.access.change(settings)),
      'online.renewApiToken': operation(noInput, () => api.access.renewToken()),
      'online.addDefinition': operation(z.object({ file: fileInput }), ({ file }) => api.definitions.add(file)),
      'online.removeDefinition': operation(z.object({ id: z.string() }), ({ id }) => api.definitions.remove(id)),
    },
  }) satisfies Channel;
