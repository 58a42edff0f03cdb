import { html, raw } from 'hono/html';
import { sha256 } from '../../base/bytes.ts';

const style = `
body { max-width: 22rem; margin: 12vh auto; padding: 0 1.25rem; font: 1.0625rem/1.5 system-ui, sans-serif; color-scheme: light dark; }
h1 { margin-bottom: 0; font-size: 1.5rem; }
label { font-weight: 600; }
input, button { box-sizing: border-box; width: 100%; margin-top: 0.5rem; padding: 0.75rem; border: 1px solid #89867e; border-radius: 0.5rem; font: inherit; }
input { font: 1.375rem ui-monospace, monospace; letter-spacing: 0.1em; text-align: center; text-transform: uppercase; }
button { border: 0; background: #22408f; color: #fff; font-weight: 600; }
[role='alert'] { padding: 0.75rem; border-radius: 0.5rem; background: #fce8e6; color: #ac1f24; }
small { overflow-wrap: anywhere; }`;

// No form-action: browsers apply it to the redirect that takes the visitor back to the wallet.
export const signInPolicy = `default-src 'none'; style-src 'sha256-${sha256(style).toString('base64')}'; base-uri 'none'; frame-ancestors 'none'`;

/** Tells the visitor where the pass will go, since any wallet may ask. */
function destination(redirectUri: string): string {
  const { protocol, host } = new URL(redirectUri);
  return protocol.startsWith('http') ? host : `the app ${protocol.slice(0, -1)}`;
}

const form = (redirectUri: string) =>
  html`<form method="post">
    <label for="code">Code from the desk</label>
    <input
      id="code"
      name="desk_code"
      required
      autofocus
      autocomplete="one-time-code"
      autocapitalize="characters"
      spellcheck="false"
    />
    <button>Get my pass</button>
    <p><small>Your pass goes to ${destination(redirectUri)}. Go on only if your own wallet opened this page.</small></p>
  </form>`;

/** Without `redirectUri` there is no form: the request itself is at fault. */
export const signInPage = ({
  venue,
  redirectUri,
  problem,
}: {
  venue: string;
  redirectUri?: string;
  problem?: string;
}) =>
  html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>Get your pass</title>
      ${raw(`<style>${style}</style>`)}
      <main>
        <h1>Get your pass</h1>
        <p>${venue}</p>
        ${problem && html`<p role="alert">${problem}</p>`} ${redirectUri && form(redirectUri)}
      </main>
    </html>`;
