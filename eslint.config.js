import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const domain = ['encoding', 'credentials', 'trust', 'policy', 'openid4vp', 'tuvali', 'vailix', 'radio', 'store', 'hub'];
const passes = ['signing', 'issuer', 'wallet'];

/** What each folder of `src/` may import: `values` in full, `types` with `import type` only. */
const directions = {
  encoding: {},
  credentials: { values: ['encoding'] },
  trust: { values: ['credentials', 'encoding'] },
  policy: { values: ['encoding'], types: ['credentials'] },
  openid4vp: { values: ['encoding'] },
  tuvali: { values: ['encoding'] },
  radio: {},
  vailix: { values: ['encoding'], types: ['radio'] },
  store: { values: ['encoding'], types: domain },
  hub: { values: ['encoding', 'store'] },
  signing: { values: ['encoding', 'credentials'] },
  issuer: { values: ['encoding', 'credentials', 'signing'] },
  wallet: { values: ['encoding', 'credentials', 'signing', 'openid4vp', 'tuvali', 'radio'] },
  station: { values: [...domain, ...passes] },
  server: { values: ['station', 'encoding'], types: [...domain, ...passes] },
  cli: { values: [...domain, ...passes, 'station', 'server'] },
  main: { values: ['station', 'server', 'encoding'] },
  renderer: { types: ['server'] },
};

const soleImporters = { electron: 'main', '@abandonware/bleno': 'radio', '@abandonware/noble': 'radio' };

function importRules(folder, { values = [], types = [] }) {
  const folders = Object.keys(directions)
    .filter((other) => other !== folder && !values.includes(other))
    .map((other) => ({
      // The renderer's own folders, one step up, are named after the parts that they show.
      regex: `^(\\.\\./){${folder === 'renderer' ? 2 : 1},}${other}/`,
      allowTypeImports: types.includes(other),
      message: `${folder}/ may not depend on ${other}/: see docs/architecture.md.`,
    }));
  const packages = Object.entries(soleImporters)
    .filter(([, owner]) => owner !== folder)
    .map(([name, owner]) => ({ regex: `^${name}(/|$)`, message: `Only ${owner}/ imports ${name}.` }));
  return {
    files: [`src/${folder}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [...folders, ...packages] }] },
  };
}

export default defineConfig(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ['**/*.ts'], ignores: ['src/**'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }] },
  },
  {
    files: ['src/renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  Object.entries(directions).map(([folder, allowed]) => importRules(folder, allowed)),
);
