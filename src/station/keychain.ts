// What a host needs in order to put the data folder's key under the system's protection.
export { openKeyProtector, type Keychain } from '../db/master-key.ts';
