import type { Desktop } from '../runtime/options.ts';
import { childArguments, isSandboxed } from './command-line.ts';
import type { ElectronApi } from './electron-api.ts';

/** What Electron does for any station, the self-test's too. */
export const desktopServices = (electron: ElectronApi): Omit<Desktop, 'leaveKiosk' | 'restore'> => ({
  sandboxed: isSandboxed(electron),
  fork: (modulePath, env) =>
    electron.utilityProcess.fork(modulePath, [], { env, stdio: 'ignore', serviceName: 'Lintel radio' }),
  selfTestArguments: (reportFile) => childArguments(electron, `--self-test=${reportFile}`),
  quit: () => electron.app.quit(),
});
