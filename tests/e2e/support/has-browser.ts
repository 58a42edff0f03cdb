// For scripts/set-up.js: exits with 0 if the tests have a browser to run in.
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { installedBrowser } from './browser.ts';

process.exitCode = existsSync(installedBrowser() ?? chromium.executablePath()) ? 0 : 1;
