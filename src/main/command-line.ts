import type { ElectronApi } from './electron-api.ts';

/** On Wayland a window can be neither placed nor focused, so the visitors' could take the scanner's keys. */
export const x11Switch = '--ozone-platform=x11';

export const argumentValue = (name: string) =>
  process.argv.find((argument) => argument.startsWith(`--${name}=`))?.slice(name.length + 3);

/** An AppImage's own executable lies on a mount that goes when it quits. */
export const lastingExecutable = () => process.env.APPIMAGE ?? process.execPath;

/** In a checkout, Electron has to be told which app to run. */
export const appArguments = ({ app }: ElectronApi) => (app.isPackaged ? [] : [app.getAppPath()]);

export const isSandboxed = ({ app }: ElectronApi) => !app.commandLine.hasSwitch('no-sandbox');

/** For a child that runs as this process does. */
export const childArguments = (electron: ElectronApi, ...more: string[]) => [
  ...appArguments(electron),
  ...process.argv.filter((argument) => /^--(no-sandbox$|ozone-platform=|password-store=)/.test(argument)),
  ...more,
];

/** An AppImage that is started by a double click has no desktop entry to give it the switch. */
export const needsX11Switch = () =>
  process.platform === 'linux' &&
  Boolean(process.env.WAYLAND_DISPLAY && process.env.DISPLAY) &&
  argumentValue('ozone-platform') === undefined;
