import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Which folders of src each folder may import, beside itself. */
const MAY_IMPORT = {
  dsp: [],
  panel: ['dsp'],
  control: ['dsp'],
  daemon: ['control', 'dsp'],
  cli: ['daemon', 'control', 'dsp', 'panel'],
};
/** These run in the browser too, so Node and packages are closed to them. */
const PORTABLE = ['dsp', 'panel'];

const importRules = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const message = `src/${folder} may import ${allowed.join(', ') || 'nothing but itself'}.`;
  const closed = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = closed.map((other) => ({ regex: `^(\\.\\./)+(src/)?${other}/`, message }));
  if (PORTABLE.includes(folder)) patterns.push({ regex: '^[^.]', message });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['{src,bench,scripts}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.nodeBuiltin } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  { files: ['src/dsp/**'], rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'console'] } },
  importRules,
);
