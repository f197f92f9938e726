import { buildIfOutdated, installPackages } from './setup.js'

// npm keeps the flags that come before "--" for itself.
const taken = ['data-dir', 'http-port', 'device', 'rate'].find(
  (flag) => process.env[`npm_config_${flag.replace('-', '_')}`],
)
if (taken) {
  console.error(`npm has taken --${taken} for itself. Put two dashes first: npm start -- --${taken} ...`)
  process.exit(2)
}

installPackages()
buildIfOutdated()
await import('../bin/vitalbench.js')
