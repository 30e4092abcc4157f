import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'project'] },
  js.configs.recommended,
  { files: ['**/*.ts'], extends: typescript.configs.recommended },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  // These pass functions to Chromium.
  { files: ['tests/{browser,page}.test.mjs'], languageOptions: { globals: globals.browser } },
);
