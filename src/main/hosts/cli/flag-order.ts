import type { Command, Option } from 'commander'

const optionFor = (command: Command, word: string): Option | undefined =>
  command.options.find(({ long }) => long === word.split('=')[0])

/** Of the command, or of one below it that is named on the line. */
const optionBelow = (command: Command, word: string, typed: readonly string[]): Option | undefined =>
  command.commands
    .filter((below) => typed.includes(below.name()))
    .map((below) => optionBelow(below, word, typed))
    .find(Boolean) ?? optionFor(command, word)

const wordsOf = (option: Option, word: string): number => (option.required && !word.includes('=') ? 2 : 1)

export interface Typed {
  readonly args: string[]
  /** Flags that take one value, and were given several. */
  readonly repeated: string[]
  /** The word that stands where a command's name would, and is none. */
  readonly notCommand?: string
}

/** Moves flags that stand before a command's name behind it, where the command takes them or refuses them. */
export function orderFlags(program: Command, typed: readonly string[]): Typed {
  const [names, flags]: string[][] = [[], []]
  let [command, at] = [program, 0]
  while (at < typed.length) {
    const word = typed[at]
    const next = command.commands.find((candidate) => candidate.name() === word)
    const option = word === '--version' ? undefined : optionBelow(program, word, typed)
    if (next) {
      command = next
      names.push(typed[at++])
    } else if (option && command.commands.length > 0) {
      flags.push(...typed.slice(at, (at += wordsOf(option, word))))
    } else break
  }
  const rest = [...flags, ...typed.slice(at)]
  const given = rest
    .flatMap((word) => optionFor(command, word) ?? [])
    .filter((option) => option.required && !option.flags.includes('=') && !option.description.includes('repeatable'))
    .map(({ long = '' }) => long)
  return {
    args: [...names, ...rest],
    repeated: [...new Set(given.filter((flag, index) => given.indexOf(flag) < index))],
    notCommand: command === program ? typed[at] : undefined,
  }
}
