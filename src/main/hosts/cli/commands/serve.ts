import { type Command, InvalidArgumentError } from 'commander'
import { dataFolderOption, wholeNumber } from '../arguments'
import { addInputFlags } from '../input'
import type { CliCommand } from '../main'
import { warn } from '../output'
import type { ServeFlags } from '../serve-workbench'

function httpPort(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError('It must be at most 65535.')
  return Number(text)
}

function warnOfFlagsWithoutFile(command: Command): void {
  const unused = Object.keys(command.opts()).filter((name) => name !== 'httpPort' && name !== 'dataDir')
  if (command.args.length === 0 && unused.length > 0)
    warn(`Not used, since no FILE is given: --${unused.join(', --')}.`)
}

export default ((program) => {
  const serve = program.command('serve').description('serve the workbench to a browser, on loopback')
  // The workbench is loaded on demand, so that the other commands start quickly.
  serve.action(async (file: string | undefined, flags: ServeFlags) =>
    (await import('../serve-workbench')).serveWorkbench(file, flags),
  )
  program.action(async (file: string | undefined, flags: ServeFlags) =>
    (await import('../launch/open-desktop')).openDesktop(file, flags),
  )
  for (const command of [serve, program]) {
    addInputFlags(command.argument('[FILE]', 'a file to open'))
      .option('--http-port <N>', 'the port to serve on (default: the same free one each time, if it can)', httpPort)
      .addOption(dataFolderOption())
      .hook('preAction', (_command, running) => void (running === command && warnOfFlagsWithoutFile(command)))
  }
}) satisfies CliCommand
