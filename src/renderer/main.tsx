import './ui/styles.ts';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { submitCode } from './door/submit.ts';
import { startKeyboardScanner } from './scanner/useKeyboardScanner.ts';
import { App } from './shell/App.tsx';
import { Fence } from './shell/Fence.tsx';
import { watchStation } from './station/topics.ts';

void watchStation();
startKeyboardScanner(submitCode);

// A file dropped beside its target would otherwise replace the page.
for (const type of ['dragover', 'drop']) addEventListener(type, (event) => event.preventDefault());

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <StrictMode>
      <Fence>
        <App />
      </Fence>
    </StrictMode>,
  );
}
