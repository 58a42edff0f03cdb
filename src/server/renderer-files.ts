import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { ownMember } from '../base/json.ts';

// Beside the built main process, or under out/ when the station runs from source.
const folder = ['../../renderer', '../../out/renderer']
  .map((path) => join(import.meta.dirname, path))
  .find((path) => existsSync(join(path, 'index.html')));

const mediaTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

export async function rendererFile(path: string): Promise<Response | undefined> {
  const name = path === '/' ? '/index.html' : path;
  const mediaType = ownMember(mediaTypes, extname(name));
  if (!folder || !mediaType || !/^(\/assets)?\/\w[\w.-]*$/.test(name)) return undefined;
  const content = await readFile(join(folder, name)).catch(() => undefined);
  return content && new Response(content, { headers: { 'content-type': mediaType } });
}
