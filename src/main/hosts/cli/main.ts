import { Command, CommanderError } from 'commander'
import { codeOf } from '@shared/util/errors'
import { explainError } from '../../system/file-errors'

/** Adds one command to the program. */
export type CliCommand = (program: Command) => void

const commands = Object.values(import.meta.glob<CliCommand>('./commands/*.ts', { eager: true, import: 'default' }))

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1))

const program = new Command('vitalbench')
  .description('A lab workbench for vital-sign hardware. An engineering tool, not a medical device.')
  .version(VERSION)
  .enablePositionalOptions()
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride()
for (const addCommand of commands) addCommand(program)

try {
  await program.parseAsync()
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2
  } else {
    console.error(`vitalbench: ${explainError(error)}`)
    process.exitCode = 1
  }
}
