import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { restoreBackup } from '../backup/backup.ts';
import { qrPng } from '../media/qr/write.ts';
import { insist, type Check } from './check.ts';

export const fileChecks: Check[] = [
  {
    id: 'pdf-in',
    title: 'Reading a PDF',
    async run(door) {
      const { code } = await door.passOf('valid');
      const document = new PdfDocument({ size: [200, 200] }).image(qrPng(code), 0, 0, { width: 200 });
      document.end();
      const bytes = (await buffer(document)).toString('base64');
      const { verdict } = await door.checkInAfter(() => door.call('door.file', { bytes }));
      insist(verdict.decision === 'accept', `A valid pass was not accepted. ${verdict.reasons[0]?.message ?? ''}`);
      return 'A pass in a PDF is found and accepted.';
    },
  },
  {
    id: 'pdf-out',
    title: 'Writing a PDF',
    async run(door) {
      const pdf = (await door.download('audit.export', { format: 'pdf' })).toString('latin1');
      insist(/^%PDF-[^]*Inter-Regular[^]*%%EOF\s*$/.test(pdf), 'The export is no whole PDF, or lacks its font.');
      return 'The log is exported with its fonts.';
    },
  },
  {
    id: 'backup',
    title: 'Backup',
    async run(door) {
      const [file, passphrase] = [join(door.folder, 'backup'), 'only for the self-test'];
      await writeFile(file, await door.download('audit.backUp', { passphrase }));
      const { stationId, chain } = await restoreBackup(file, passphrase, join(door.folder, 'restored'));
      insist(stationId === door.host.station.stationId && chain.intact, 'The restored station differs.');
      return 'A backup is made and restored, with its log intact.';
    },
  },
];
