import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import imports from './scripts/lint/imports.js';

/** The folders of `src/`. Each imports only itself and those before it; the renderer has a rule of its own. */
const order = [
  ...['base', 'crypto', 'media', 'credentials', 'radio', 'db', 'protocols', 'runtime'],
  ...['audit', 'policy', 'trust', 'passes', 'packs', 'people', 'contacts', 'hub', 'retention', 'backup'],
  ...['door', 'channels', 'wallet', 'station', 'server', 'self-test', 'cli', 'main'],
];

const soleImporters = { electron: 'main', '@abandonware/bleno': 'radio', '@abandonware/noble': 'radio' };

function packageRule(folder) {
  const patterns = Object.entries(soleImporters)
    .filter(([, owner]) => owner !== folder)
    .map(([name, owner]) => ({ regex: `^${name}(/|$)`, message: `Only ${owner}/ imports ${name}.` }));
  return {
    files: [`src/${folder}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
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
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { imports },
    rules: { 'imports/directions': ['error', order], 'imports/no-circle': 'error' },
  },
  [...order, 'renderer'].map(packageRule),
);
