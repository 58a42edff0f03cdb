// Writes out/renderer/notices.txt: the licence of every package that Lintel ships or bundles into its screens.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

/** Libraries that are compiled into a package, whose own licence file may not name them. */
const compiledIn = {
  '@cornerstonejs/codec-openjpeg': 'OpenJPEG (BSD-2-Clause), https://github.com/uclouvain/openjpeg',
  '@hyzyla/pdfium': 'PDFium (BSD-3-Clause and Apache-2.0) and its libraries, https://pdfium.googlesource.com/pdfium',
  'better-sqlite3': 'SQLite (public domain), https://sqlite.org',
  usb: 'libusb (LGPL-2.1-or-later), https://libusb.info',
  'zxing-wasm': 'ZXing-C++ (Apache-2.0), https://github.com/zxing-cpp/zxing-cpp',
};

/** Beside the package's own: those of its codecs, of libusb, and of the Node build that `node` fetches. */
const licenceFiles = [
  '{licen[cs]e,LICEN[CS]E,Licen[cs]e,COPYING,NOTICE}*',
  'codec/LICENSE*',
  'libusb/COPYING',
  'node_modules/node-*-{x64,arm64}/LICENSE',
];

function noticeOf(folder: string): string {
  const { name, version, license = 'see below' } = readJson(join(folder, 'package.json'));
  const texts = globSync(licenceFiles, { cwd: folder, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8').trim());
  const contains = name in compiledIn ? [`Contains ${compiledIn[name]}`] : [];
  return [`${name} ${version} (${license.type ?? license})`, ...contains, ...texts].join('\n\n');
}

export const notices = (): Plugin => ({
  name: 'notices',
  generateBundle() {
    const shipped = Object.entries<{ dev?: boolean; devOptional?: boolean }>(readJson('package-lock.json').packages)
      .filter(([folder, { dev, devOptional }]) => folder && !dev && !devOptional)
      .map(([folder]) => folder);
    const bundled = [...this.getModuleIds()].flatMap(
      (id) => /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0] ?? [],
    );
    const folders = [...new Set([...shipped, ...bundled])].filter((folder) => existsSync(join(folder, 'package.json')));
    const sections = [...new Set(folders.map(noticeOf))].sort();
    const source = ['Lintel includes the following software.', ...sections].join(`\n\n${'='.repeat(80)}\n`);
    this.emitFile({ type: 'asset', fileName: 'notices.txt', source: `${source}\n` });
  },
});
