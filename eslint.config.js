import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
})

export default defineConfig(
  { ignores: ['out', 'dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-invalid-void-type': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'vue/no-v-html': 'error',
      'vue/require-default-prop': 'off',
    },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/main/**/*.ts'],
    languageOptions: { parserOptions: { project: 'tsconfig.main.json' } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', '@typescript-eslint/no-unsafe-assignment': 'error' },
  },
  // The packages that each runtime may use. .dependency-cruiser.js has the rules between folders.
  forbid(['src/shared/**'], '^(node:|electron$|vue$)', 'shared is plain TypeScript.'),
  forbid(['src/renderer/**'], '^(node:|electron$)', 'The renderer reaches main only through shared/api.'),
  forbid(['src/main/**'], '^(electron$|vue$)', 'Only hosts/electron knows of Electron, and main never of the window.'),
  forbid(['src/main/hosts/electron/**', 'src/preload/**'], '^vue$', 'The window is reached only through shared/api.'),
)
