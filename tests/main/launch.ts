import { onTestFinished, vi } from 'vitest';
import { runDesktop } from '../../src/main/desktop.ts';
import { consoleClient } from '../support/console-client.ts';
import { scratchFolder } from '../support/station.ts';
import { electronStandIn } from './electron-stand-in.ts';

export function setOnProcess(name: string, value: unknown) {
  const before = Object.getOwnPropertyDescriptor(process, name);
  Object.defineProperty(process, name, { ...before, value });
  onTestFinished(() => void Object.defineProperty(process, name, before));
}

/** src/main with the real station. `crash` throws where nothing catches. */
export async function launch({ dataDir = scratchFolder(), words = [], env = {}, options = {}, ...system } = {}) {
  setOnProcess('argv', ['lintel-desktop', ...words]);
  for (const [name, value] of Object.entries({ WAYLAND_DISPLAY: undefined, ...env })) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { electron, ...seen } = electronStandIn(system);
  const others = process.listeners('uncaughtException');
  const host = await runDesktop(electron, () => ({ dataDir, host: '127.0.0.1', port: 0, radio: 'off', ...options }));
  const crash = process.listeners('uncaughtException').find((listener) => !others.includes(listener));
  if (crash) process.off('uncaughtException', crash);
  const exited = () => vi.waitUntil(() => electron.app.exit.mock.calls.length, 30_000);
  async function quit() {
    electron.app.emit('before-quit', { preventDefault() {} });
    await exited();
  }
  if (host) onTestFinished(quit);
  return { ...electron, ...seen, host, call: host && consoleClient(host.consoleUrl), dataDir, crash, exited, quit };
}
