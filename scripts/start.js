import { build, installPackages, root, succeeds } from './setup.js'

const DOWNLOAD_TIMEOUT_MS = 180_000

installPackages()
build()
// Electron fetches its runtime on first use. If that fails, the command line says so and serves a browser.
succeeds(process.execPath, [`${root}node_modules/electron/install.js`], {
  stdio: 'ignore',
  timeout: DOWNLOAD_TIMEOUT_MS,
})
await import('../bin/vitalbench.js')
