import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Which folders of src each folder may import, beside itself. */
const MAY_IMPORT = {
  base: [],
  dsp: [],
  panel: ['dsp'],
  control: ['base', 'dsp'],
  lv2: ['base', 'dsp', 'control'],
  daemon: ['base', 'dsp', 'control'],
  render: ['base', 'dsp', 'control', 'daemon'],
  doctor: ['base', 'dsp', 'control', 'daemon'],
  hotspot: ['base', 'dsp', 'control', 'daemon'],
  cli: ['base', 'dsp', 'control', 'daemon', 'render', 'doctor', 'hotspot', 'lv2'],
};
/** The panel may also take types, and nothing else, from the daemon's status. */
const STATUS_TYPES = 'control/(pedal|presets)/(\\w+-)?status\\.js$';

const importRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const message = `src/${folder} may import ${allowed.join(', ') || 'nothing but itself'}.`;
  const closed = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const up = '^(\\.\\./)+(src/)?';
  const patterns = [
    { regex: `${up}${folder === 'panel' ? `(?!${STATUS_TYPES})` : ''}(${closed.join('|')})/`, message },
  ];
  if (folder === 'panel') patterns.push({ regex: up + STATUS_TYPES, allowTypeImports: true, message });
  // dsp and the panel run in the browser, so Node is closed to them. base needs no package.
  if (folder === 'dsp') patterns.push({ regex: '^[^.]', message });
  if (folder === 'base') patterns.push({ regex: '^(?!node:)[^.]', message });
  if (folder === 'panel') patterns.push({ regex: '^(?!preact(/hooks)?$)[^.]', message });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['{src,bench,scripts}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['src/dsp/**'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'console'] } },
  importRules,
  // These are also AssemblyScript, in which an i32 is not just a number.
  {
    files: ['src/dsp/common/**'],
    rules: {
      '@typescript-eslint/no-unnecessary-type-assertion': 'off',
      '@typescript-eslint/triple-slash-reference': 'off',
    },
  },
  // It alone reads a file.
  { files: ['src/dsp/load.ts'], rules: { 'no-restricted-imports': ['error', { patterns: ['../*'] }] } },
);
