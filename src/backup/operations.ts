import { z } from 'zod';
import type { Audit } from '../audit/audit.ts';
import { fileNameOf } from '../audit/export/request.ts';
import { Problem } from '../base/problem.ts';
import { storeMasterKey } from '../db/master-key.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { operation } from '../runtime/operation.ts';
import type { Runtime } from '../runtime/runtime.ts';
import { backUp, masterKeyOf, passphraseSchema } from './backup.ts';

export function backupOperations(station: Runtime & { audit: Audit }, downloads: Downloads) {
  const protector = station.options.desktop?.keyProtector;
  return {
    /** How a data folder moves between the desktop app and the command line. */
    'audit.protectKey': operation(z.object({ protection: z.enum(['file', 'system']) }), async ({ protection }) => {
      if (protection === 'system' && !protector) {
        throw new Problem('bad-input', 'A keychain is available only in the desktop app, on a system that has one.');
      }
      const key = masterKeyOf(station, protector);
      station.log.append({ kind: 'operator', action: 'key-protection-changed', details: { protection } });
      await storeMasterKey(station.dataDir, key, protection === 'system' ? protector?.keychain : undefined);
    }),
    'audit.backUp': operation(z.object({ passphrase: passphraseSchema }), ({ passphrase }) => {
      const { id, content } = station.audit.jobs.stream((watcher) => backUp(station, passphrase, protector, watcher));
      const fileName = fileNameOf('station', station.clock(), 'lintel-backup');
      return { ...downloads.offer({ fileName, mediaType: 'application/octet-stream', content }), job: id };
    }),
  };
}
