import { existsSync, readFileSync, statSync } from 'node:fs'

const GROUPS = '/etc/group'
// Debian's and Fedora's, and Arch's.
const USUAL_GROUPS = ['dialout', 'uucp']

/** The group that may use a port on Linux, or else the one that usually may. */
function groupOf(path: string): { name: string; id: number } {
  const lines = existsSync(GROUPS) ? readFileSync(GROUPS, 'utf8').split('\n') : []
  const groups = lines.map((line) => line.split(':')).map(([name, , id]) => ({ name, id: Number(id) }))
  const owner = existsSync(path) ? statSync(path).gid : 0
  const usual = USUAL_GROUPS.flatMap((wanted) => groups.filter(({ name }) => name === wanted))
  return groups.find(({ id }) => id === owner && id !== 0) ?? usual.at(0) ?? { name: USUAL_GROUPS[0], id: NaN }
}

export const isInPortGroup = (): boolean =>
  process.getuid?.() === 0 || (process.getgroups?.().includes(groupOf('').id) ?? false)

/** Gives the user access to a port on Linux, from the next login. */
export const joinGroupCommand = (path: string): string => `sudo usermod -aG ${groupOf(path).name} $USER`
