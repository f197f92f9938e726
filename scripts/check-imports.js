// Reports what `depcruise --output-type json` found, and adds circles of folders. dependency-cruiser's own rule for
// those treats each subfolder as a folder by itself, so it misses a circle that runs through them.
import { dirname } from 'node:path/posix'
import { text } from 'node:stream/consumers'
import { format } from 'dependency-cruiser'

/** @type {import('dependency-cruiser').ICruiseResult} */
const cruise = JSON.parse(await text(process.stdin))

/**
 * The feature, protocol or other folder of a floor that holds a file.
 * @param {string} file
 */
const folderOf = (file) => /^src\/[^/]+\/[^/]+\/[^/]+(?=\/)/.exec(file)?.[0]

/**
 * For each folder, the others on its floor that it uses, each with one import as an example.
 * @type {Map<string, Map<string, string>>}
 */
const uses = new Map()
for (const { source, dependencies } of cruise.modules) {
  for (const { resolved } of dependencies) {
    const [from, to] = [folderOf(source), folderOf(resolved)]
    if (!from || !to || from === to || dirname(from) !== dirname(to)) continue
    uses.set(from, (uses.get(from) ?? new Map()).set(to, `${source} → ${resolved}`))
  }
}

/** @type {Set<string>} */
const visited = new Set()

/**
 * @param {string} folder
 * @param {{ from: string, example: string }[]} path
 * @returns {string[]}
 */
function circlesFrom(folder, path) {
  const start = path.findIndex(({ from }) => from === folder)
  if (start >= 0)
    return [['  error circle-of-folders:', ...path.slice(start).map(({ example }) => example)].join('\n      ')]
  if (visited.has(folder)) return []
  visited.add(folder)
  return [...(uses.get(folder) ?? [])].flatMap(([to, example]) => circlesFrom(to, [...path, { from: folder, example }]))
}

const circles = [...uses.keys()].flatMap((folder) => circlesFrom(folder, []))
const { output, exitCode } = await format(cruise, { outputType: 'err' })
if (exitCode > 0 || circles.length === 0) console.log(output)
for (const circle of circles) console.log(circle)
process.exitCode = exitCode + circles.length > 0 ? 1 : 0
