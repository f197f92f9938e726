import { existsSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { explainError } from '../../system/file-errors'
import { orderFlags } from './flag-order'
import { outputFailed, warn } from './output'

export type CliCommand = (program: Command) => void

const commands = Object.values(import.meta.glob<CliCommand>('./commands/*.ts', { eager: true, import: 'default' }))

process.stdout.on('error', outputFailed)

const program = new Command('vitalbench')
  .description('A lab workbench for vital-sign hardware. An engineering tool, not a medical device.')
  .version(VERSION)
  .enablePositionalOptions()
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride()
for (const addCommand of commands) addCommand(program)

/** Comes before the parser, which would blame the arguments or flags that follow the word. */
function refuseMistypedCommand(word: string | undefined): void {
  if (word === undefined || !/^\w[\w-]*$/.test(word) || existsSync(word)) return
  const names = program.commands.map((command) => command.name()).join(', ')
  program.error(`error: "${word}" is neither a command nor a file. The commands are: ${names}.`)
}

try {
  const { args, repeated, notCommand } = orderFlags(program, process.argv.slice(2))
  refuseMistypedCommand(notCommand)
  for (const flag of repeated) warn(`${flag} is given more than once, and only the last counts.`)
  await program.parseAsync(args, { from: 'user' })
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2
  } else {
    console.error(`vitalbench: ${explainError(error)}`)
    process.exitCode = 1
  }
}
