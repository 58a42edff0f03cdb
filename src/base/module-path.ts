import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path of a worker or child entry: `.ts` when run from source, `.js` when built. */
export const siblingModule = (moduleUrl: string, name: string) =>
  fileURLToPath(new URL(name + extname(moduleUrl), moduleUrl));
