import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { codeOf } from '../../encoding/problem.ts';
import type { Desk } from '../../station/passes/desk.ts';
import { sheetOf } from '../../station/passes/files.ts';
import { cannotWrite, privateFile } from './pass-folder.ts';

export async function writeSheet(path: string, desk: Desk, ids: string[]): Promise<void> {
  const content = sheetOf(desk, ids);
  await pipeline(content(), createWriteStream(path, { mode: privateFile.mode, flags: privateFile.flag })).catch(
    (error: unknown) => {
      throw /^E[A-Z]+$/.test(codeOf(error) ?? '') ? cannotWrite(path, error) : error;
    },
  );
}
