import { defineConfig } from 'vite'
import { common, fromRoot } from '../vite.shared.ts'

export default defineConfig({
  ...common,
  root: fromRoot('.'),
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'out/bench',
    rolldownOptions: { output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' } },
  },
})
