// Makes a fresh clone ready to start or, with --tests, to test. Runs on Node 20 with no package installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const succeeds = (command, stdio = 'inherit') => spawnSync(command, { shell: true, stdio }).status === 0;

function run(command) {
  console.log(`Setting up: ${command}`);
  if (!succeeds(command)) process.exit(1);
}

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function isStale(product, sources) {
  return sources.some((source) => changedAt(source) > changedAt(product));
}

/** False where that would need a password, or there is no apt. */
function installWithApt(packages) {
  const sudo = process.getuid?.() === 0 ? '' : 'sudo -n ';
  if (!succeeds(`${sudo}apt-get --version`, 'ignore')) return false;
  console.log(`Setting up: apt-get install ${packages.join(' ')}`);
  const install = `env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends ${packages.join(' ')}`;
  succeeds(`${sudo}apt-get update -qq`);
  return succeeds(`${sudo}${install}`, ['ignore', 'ignore', 'inherit']);
}

/** Other people's software that tests run against. Each has a package of its own, so that `npm start` installs none. */
function installPeers() {
  for (const name of readdirSync('tests/peers')) {
    const folder = `tests/peers/${name}`;
    if (isStale(`${folder}/node_modules/.package-lock.json`, [`${folder}/package-lock.json`]))
      run(`npm ci --prefix ${folder} --ignore-scripts --no-audit --no-fund --loglevel=error`);
  }
}

function setUpTests() {
  installPeers();
  const hasBrowser = () => succeeds('npm exec --no -- node tests/e2e/support/has-browser.ts', 'ignore');
  const missing = Object.entries({
    chromium: hasBrowser(),
    postgresql: existsSync('/usr/lib/postgresql'),
    'poppler-utils': succeeds('pdftotext -v', 'ignore'),
    openssl: succeeds('openssl version', 'ignore'),
  }).flatMap(([name, present]) => (present ? [] : [name]));
  if (missing.length === 0 || installWithApt(missing)) return;
  if (!hasBrowser()) run('npm exec --no -- playwright install chromium');
  const others = missing.filter((name) => name !== 'chromium');
  if (others.length > 0)
    console.log(`Tests that need these are skipped until they are installed: ${others.join(', ')}.`);
}

/** Node 24 comes as a package, whose install script fetches the build for this system. */
function installNode() {
  if (['node', 'node.exe'].some((name) => existsSync(`node_modules/node/bin/${name}`))) return;
  const isNewEnough = Number.parseInt(process.versions.node) >= 24;
  // Lintel is developed on the packaged release, but a start need not wait for it.
  if (isNewEnough && !process.argv.includes('--tests')) return;
  console.log('Setting up: Node 24');
  if (existsSync('node_modules/node') && succeeds('npm rebuild node --ignore-scripts=false --loglevel=error')) return;
  // Not every release is published for every system.
  if (isNewEnough) return;
  console.error('Lintel needs Node 24, and npm could not fetch it. Install Node 24 or later, and try again.');
  process.exit(1);
}

// Every native module ships built. Their install scripts would ask for Python and a compiler, and build nothing of use.
if (isStale('node_modules/.package-lock.json', ['package-lock.json']))
  run('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error');
installNode();
const sources = readdirSync('src', { recursive: true }).map((path) => join('src', path));
if (isStale('out/renderer/index.html', [...sources, 'package-lock.json', 'electron.vite.config.ts']))
  run('npm run -s build');
if (process.argv.includes('--tests')) setUpTests();
