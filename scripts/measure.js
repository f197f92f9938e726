import { readdirSync } from 'node:fs'
import { cpus, totalmem } from 'node:os'
import { build, installPackages, root, succeeds } from './setup.js'
import { installTools } from './system-tools.js'

// Runs each script of bench/speed or bench/validate in a process of its own. Arguments pick scripts by name.
const [folder, ...filters] = process.argv.slice(2)
installPackages()
installTools(folder === 'speed' ? ['chromium', 'socat'] : ['avr'])
build()

const names = readdirSync(`${root}bench/${folder}`)
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.slice(0, -3))
  .filter((name) => filters.length === 0 || filters.some((filter) => name.includes(filter)))
if (names.length === 0) throw new Error(`Nothing in bench/${folder} matches ${filters.join(' ')}`)

// Bundled as the product is, so that what is timed is what ships.
const vite = await import('vite')
await vite.build({
  configFile: `${root}bench/vite.config.ts`,
  build: { rolldownOptions: { input: names.map((name) => `${root}bench/${folder}/${name}.ts`) } },
})

console.log(
  `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
)
for (const name of names) {
  if (!succeeds(process.execPath, ['--expose-gc', `${root}out/bench/${name}.js`])) process.exitCode = 1
}
