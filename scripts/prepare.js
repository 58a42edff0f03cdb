// npm runs this after installing a checkout, before packing, and when installing from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/electron-vite')) {
  // A global install from git installs no build tools, and would end as a link to a folder that npm deletes.
  console.error('Lintel cannot be built without its development packages, which this npm command leaves out.');
  console.error('To install it globally from git: npm install --global "$(npm pack --silent git+URL)"');
  process.exit(1);
}
// From git, npm runs this a second time as it packs.
if (!process.env._PACOTE_NO_PREPARE_) execSync('npm run build', { stdio: ['ignore', process.stderr, 'inherit'] });
