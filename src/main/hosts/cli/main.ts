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

try {
  const { args, repeated } = orderFlags(program, process.argv.slice(2))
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
