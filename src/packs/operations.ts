import { z } from 'zod';
import { requireTextFile } from '../base/bytes.ts';
import type { Downloads } from '../runtime/downloads.ts';
import { fileInput, operation } from '../runtime/operation.ts';
import type { Rules } from './rules.ts';

const packFile = z.object({ file: fileInput.transform((bytes) => requireTextFile(bytes, 'The trust pack')) });

export const packOperations = ({ packs }: Rules, downloads: Downloads) => ({
  'trust.exportPack': operation(z.object({ withDecryptionKeys: z.boolean().optional() }), async (options) => {
    const pack = await packs.inSteps.export(options);
    return downloads.offer({ fileName: 'trust.lintelpack', mediaType: 'application/jose', content: () => [pack] });
  }),
  'trust.previewPack': operation(packFile, ({ file }) => packs.inSteps.preview(file)),
  'trust.importPack': operation(packFile.extend({ fingerprint: z.string().max(4096) }), ({ file, fingerprint }) =>
    packs.inSteps.import(file, fingerprint),
  ),
});
