// The only module that loads Electron. The others are handed it, so that tests can run them without its binary.
import {
  app,
  BrowserWindow,
  dialog,
  Menu,
  powerSaveBlocker,
  safeStorage,
  screen,
  session,
  utilityProcess,
} from 'electron';
import { runDesktop } from './desktop.ts';
import { launchOptions } from './launch-options.ts';

// Not awaited: Electron becomes ready only after this module has run to its end.
void runDesktop(
  { app, BrowserWindow, dialog, Menu, powerSaveBlocker, safeStorage, screen, session, utilityProcess },
  launchOptions,
);
