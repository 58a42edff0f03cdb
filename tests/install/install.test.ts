// Each way of installing Lintel, run far from the checkout so that its node_modules can hide nothing.
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import PdfDocument from 'pdfkit';
import { afterAll, describe, it } from 'vitest';
import { jwksOf } from '../../src/passes/issuer/issuer.ts';
import { qrPng } from '../../src/media/qr/write.ts';
import { startBluetoothVisitors } from '../support/bluetooth.ts';
import { serve } from '../support/cli.ts';
import { testIssuer } from '../support/passes.ts';

const root = join(import.meta.dirname, '../..');
const scratch = mkdtempSync(join(tmpdir(), 'lintel-install-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const addedByTestRun = Object.keys(process.env).filter((name) =>
  /^npm_(package|lifecycle|config_local_prefix)|^NODE(_ENV|_PATH|_COMPILE_CACHE)?$/.test(name),
);

/** A user's shell, with the machine's own Node. */
const shell = {
  ...Object.fromEntries(addedByTestRun.map((name) => [name, undefined])),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

const run = async ([program, ...words]: string[], { cwd = scratch, env = {} } = {}) =>
  (await promisify(execFile)(program, words, { cwd, env: { ...process.env, ...shell, ...env } })).stdout;

function asPdf(code: string) {
  const document = new PdfDocument({ size: [200, 200] }).image(qrPng(code), 0, 0, { width: 200 });
  document.end();
  return buffer(document);
}

/** Loads every part that rests on a file which packing could leave behind. */
async function expectWholeStation(expect, name: string, command: string[], env = {}) {
  const at = (file: string) => join(scratch, `${name}-${file}`);
  const lintel = (...words: string[]) => run([...command, ...words], { env });
  const { issuer, pass, credential } = testIssuer();
  const visitor = await pass({ withFace: true });
  writeFileSync(at('keys.json'), JSON.stringify(jwksOf(issuer)));
  writeFileSync(at('policy.json'), JSON.stringify({ unknownRevocation: 'accept' }));
  const visitors = await startBluetoothVisitors();
  const options = ['--data', at('data'), '--key', at('keys.json'), '--policy', at('policy.json')];
  const station = await serve([...options, '--radio', visitors.air.spec], { command, env: { ...shell, ...env } });
  // Ends every wait below with an error, should the station never answer.
  const hung = setTimeout(() => station.stop(), 180_000);
  try {
    const { uri } = await station.next('invitation', 'bluetooth');
    expect(await visitors.share(uri, await credential(visitor, 'ldp_vc'))).toBe('accepted');
    await station.call('door.file', { bytes: (await asPdf(visitor.codes[0].text)).toString('base64') });
    expect((await station.next('check-in', 'qr')).verdict.decision).toBe('accept');

    const page = await (await fetch(station.consoleUrl)).text();
    expect((await fetch(new URL(/src="([^"]+\.js)"/.exec(page)[1], station.consoleUrl))).status).toBe(200);
    await lintel('audit', 'export', '--data', at('data'), '--out', at('report.pdf'));
    expect(readFileSync(at('report.pdf'), 'latin1')).toContain('Inter-Regular');

    // This waits for the pipes, which close only once the station has followed its launcher.
    await station.stop('SIGKILL');
    expect(JSON.parse(await lintel('audit', 'verify', '--data', at('data'), '--json'))).toMatchObject({ intact: true });
    await expect(lintel('audit', 'verify', at('keys.json'))).rejects.toMatchObject({ code: 1 });
  } finally {
    clearTimeout(hung);
    await station.stop();
    await visitors.close();
  }
}

describe.runIf(process.platform === 'linux').concurrent('away from the checkout', { timeout: 900_000 }, () => {
  // npm installs and builds everything twice for this one, so it is left to `npm run test:install`.
  it.runIf(process.env.INSTALL_FROM_GIT)('a git URL installs a whole station', async ({ expect }) => {
    const repository = join(scratch, 'repository');
    const files = (
      await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root })
    ).split('\0');
    for (const file of files)
      if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
    for (const words of [
      'init',
      'add .',
      '-c user.name=test -c user.email=test@example.org commit --no-gpg-sign -m copy',
    ]) {
      await run(['git', ...words.split(' ')], { cwd: repository });
    }
    await run(['npm', 'install', '--prefix', 'project', `git+${pathToFileURL(repository)}`]);
    await expectWholeStation(expect, 'git', [join(scratch, 'project/node_modules/.bin/lintel')]);
  });

  // Some are loaded only for a rare input, so no check-in would show one that the build has broken.
  it('every built module loads', async ({ expect }) => {
    const modules = globSync('out/main/**/*.js', { cwd: root }).filter(
      (path) => !/(\.entry|launcher|main\/main\/index)\.js$/.test(path),
    );
    const script = 'for (const url of process.argv.slice(1)) await import(url); console.log("loaded")';
    const urls = modules.map((path) => pathToFileURL(join(root, path)).href);
    expect(urls).not.toEqual([]);
    expect(await run([process.execPath, '--input-type=module', '--eval', script, ...urls])).toBe('loaded\n');
  });

  it('the npm tarball installs a whole station', async ({ expect }) => {
    const packed = await run(['npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', scratch], {
      cwd: root,
    });
    const [{ filename, files }] = JSON.parse(packed);
    expect(files.map(({ path }) => path).filter((path) => /^(src|tests)\//.test(path))).toEqual([]);
    // As docs/install.md says, and with no Python, make or compiler to be found.
    const tools = join(scratch, 'tools');
    mkdirSync(tools);
    for (const name of ['node', 'npm', 'sh'])
      symlinkSync((await run(['sh', '-c', `command -v ${name}`])).trim(), join(tools, name));
    const npm = (...words: string[]) =>
      run(['npm', ...words, '--global', '--prefix', 'global'], { env: { PATH: tools } });
    await npm('install', '--ignore-scripts', join(scratch, filename));
    await npm('rebuild', 'node');
    await expectWholeStation(expect, 'tarball', [join(scratch, 'global/bin/lintel')]);
  });

  it("the packed app holds a whole station, which the deb's command runs", async ({ expect }) => {
    const [standIn, output] = [join(scratch, 'stand-in'), join(scratch, 'dist')];
    mkdirSync(join(standIn, 'resources'), { recursive: true });
    // Electron's marker, a version and a count, and then that many fuses.
    const fuses = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';
    writeFileSync(join(standIn, 'electron'), `${fuses}101100011`, { mode: 0o755 });
    const builder = [process.execPath, join(root, 'node_modules/electron-builder/cli.js')];
    await run([...builder, '--linux', '--dir', `-c.electronDist=${standIn}`, `-c.directories.output=${output}`], {
      cwd: root,
    });
    const home = join(
      output,
      readdirSync(output).find((name) => name.endsWith('-unpacked')),
    );
    expect(readFileSync(join(home, 'lintel-desktop'), 'latin1')).toBe(`${fuses}000011001`);
    const packed = (pattern: string) => globSync(`resources/app.asar.unpacked/node_modules/${pattern}`, { cwd: home });
    expect(packed('**/*.node').filter((path) => /darwin|win32|android/.test(path))).toEqual([]);
    expect([...packed('node'), ...packed('better-sqlite3/deps'), ...packed('@fontsource/*/files/*.woff2')]).toEqual([]);
    expect(readFileSync(join(home, 'resources/notices.txt'), 'utf8')).toMatch(/^react-dom \d.*\(MIT\)\n\nMIT License/m);
    // The deb adds this one.
    symlinkSync(process.execPath, join(home, 'node'));
    await expectWholeStation(expect, 'app', [join(root, 'resources/linux/lintel')], { LINTEL_HOME: home });
  });
});
