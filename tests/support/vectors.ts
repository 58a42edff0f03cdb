import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Other people's credentials and transcripts. They are not ours to ship, so tests skip where they are absent. */
const folder = resolve(process.env.LINTEL_VECTORS ?? join(import.meta.dirname, '../../../shared/vectors'));

export const hasVectors = existsSync(folder);
export const vectorPath = (...path: string[]) => join(folder, ...path);
export const readVector = (...path: string[]) => readFileSync(vectorPath(...path));
export const readVectorJson = (...path: string[]) => JSON.parse(readVector(...path).toString());
