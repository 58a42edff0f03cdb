import type * as electron from 'electron';

/** All of Electron that Lintel uses. There is no preload script, no IPC and no `shell`. */
export type ElectronApi = Pick<
  typeof electron,
  | 'app'
  | 'BrowserWindow'
  | 'dialog'
  | 'Menu'
  | 'powerSaveBlocker'
  | 'safeStorage'
  | 'screen'
  | 'session'
  | 'utilityProcess'
>;
