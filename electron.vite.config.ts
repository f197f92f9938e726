import { cpSync } from 'node:fs'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'electron-vite'
import { common, fromRoot } from './vite.shared.ts'

// A slow machine would print a profile of the build at each start.
const checks = { bundlerTimings: false }

/** On Linux with no Python, npm drops both nobles from an installed Vitalbench. There noble is JavaScript alone. */
const copyNoble = {
  name: 'copy-noble',
  closeBundle(): void {
    const files = ['LICENSE', 'package.json', 'index.js', 'with-custom-binding.js', 'lib']
    const filter = (path: string): boolean => !/lib[\\/](mac|win|webbluetooth|websocket|distributed)$/.test(path)
    for (const file of files)
      cpSync(fromRoot(`node_modules/@abandonware/noble/${file}`), fromRoot(`out/main/noble/${file}`), {
        recursive: true,
        filter,
      })
  },
}

export default defineConfig({
  main: {
    ...common,
    plugins: [copyNoble],
    build: {
      // The command line runs the same bundles in plain Node.
      target: 'node20',
      // These are many small files, and loading them one by one was most of each command's start-up time.
      externalizeDeps: { exclude: ['zod', 'commander', '@mcap/core', 'fft.js'] },
      rolldownOptions: {
        checks,
        input: {
          cli: fromRoot('src/main/hosts/cli/main.ts'),
          electron: fromRoot('src/main/hosts/electron/main.ts'),
          'download-process': fromRoot('src/main/hosts/cli/launch/download-process.ts'),
          'ble-process': fromRoot('src/main/links/ble/noble/process/main.ts'),
        },
        // One flat folder, so that any bundle finds the renderer and the other entries by the same path.
        output: { format: 'es', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  // A sandboxed preload script is one CommonJS file.
  preload: { ...common, build: { rolldownOptions: { checks, output: { format: 'cjs' } } } },
  renderer: {
    ...common,
    plugins: [vue()],
    build: { minify: true, chunkSizeWarningLimit: 2000, rolldownOptions: { checks } },
  },
})
