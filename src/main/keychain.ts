import { Problem } from '../base/problem.ts';
import type { Keychain } from '../db/master-key.ts';
import type { ElectronApi } from './electron-api.ts';

/** Chromium's mark for the key that it uses on a Linux with no keyring, which is the same on every computer. */
const fixedKeyMark = 'v10';

export const hasKeychain = ({ safeStorage }: ElectronApi) =>
  process.platform !== 'linux' || safeStorage.getSelectedStorageBackend() !== 'basic_text';

/** Asks the system nothing until it is used. Whether it works shows only then: Electron always calls it available. */
export const systemKeychain = ({ safeStorage }: ElectronApi): Keychain => ({
  // Windows keeps the real key in the app's profile, which is sure to be on disk only after a clean exit.
  needsRestart: process.platform === 'win32',
  async encrypt(secret) {
    const sealed = await safeStorage.encryptStringAsync(secret).catch(() => {
      throw new Problem('key-locked', "The system's keychain refused. Nothing was changed.");
    });
    if (process.platform === 'linux' && sealed.toString('latin1').startsWith(fixedKeyMark)) {
      throw new Problem('unsupported', 'No keyring service is running on this system. Nothing was changed.');
    }
    return sealed;
  },
  decrypt: async (sealed) => (await safeStorage.decryptStringAsync(sealed)).result,
});
