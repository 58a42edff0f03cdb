// Electron has no dialog that takes text, and the console needs the station that has failed to start.
import type { WebPreferences } from 'electron';
import type { ElectronApi } from './electron-api.ts';

export interface Question {
  fileName: string;
  needsPin: boolean;
  problem?: string;
}

export interface Answer {
  passphrase: string;
  pin?: string;
}

const asText = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const style = `
  :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; background: light-dark(#f5f4f0, #121417) }
  form { display: grid; gap: 14px; margin: 24px; overflow-wrap: anywhere }
  h1, p { margin: 0 } h1 { font-size: 20px } label { display: grid; gap: 4px; font-weight: 600 }
  input, button { font: inherit; padding: 8px 16px; border: 1px solid #89867e; border-radius: 8px }
  [role=alert] { color: light-dark(#ac1f24, #ffa29d) } div { display: flex; gap: 8px; justify-content: end }
  [type=submit] { background: #22408f; border-color: #22408f; color: white; font-weight: 600 }`;

export const passphrasePage = ({ fileName, needsPin, problem }: Question) => `<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Lintel</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; form-action 'none'">
<style>${style}</style>
<form>
  <h1>Restore from a backup</h1>
  <p><b>${asText(fileName)}</b> takes the place of this station. What is here is set aside, not deleted.</p>
  <label>The backup’s passphrase <input name="passphrase" type="password" required autofocus></label>
  ${needsPin ? '<label>This station’s PIN or recovery code <input name="pin" type="password" required></label>' : ''}
  <p role="alert">${asText(problem ?? '')}</p>
  <div><button type="reset">Cancel</button><button type="submit">Restore</button></div>
</form>`;

/** Run in the page, so that the answer needs no preload script and no IPC. */
export const answerScript = `new Promise((resolve) => {
  const [form] = document.forms;
  form.onreset = () => resolve(null);
  form.onsubmit = (event) => {
    event.preventDefault();
    resolve(Object.fromEntries(new FormData(form)));
    form.querySelector('[type=submit]').textContent = 'Restoring…';
    for (const element of form.elements) element.disabled = true;
  };
})`;

export function openPassphraseWindow(electron: ElectronApi, webPreferences: WebPreferences) {
  const size = { width: 500, height: 440, useContentSize: true };
  const window = new electron.BrowserWindow({ title: 'Lintel', ...size, webPreferences });
  window.removeMenu();
  const closed = new Promise<null>((resolve) => window.once('closed', () => resolve(null)));
  async function show(question: Question): Promise<Answer | null> {
    await window.loadURL(`data:text/html;charset=utf-8,${encodeURIComponent(passphrasePage(question))}`);
    return (await window.webContents.executeJavaScript(answerScript)) as Answer | null;
  }
  return {
    /** Null if the operator cancels. */
    ask: (question: Question) => Promise.race([closed, show(question).catch(() => null)]),
    close(): void {
      if (!window.isDestroyed()) window.destroy();
    },
  };
}
