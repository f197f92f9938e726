import { InvalidArgumentError } from 'commander'
import { defaultDataFolder } from '../../../workbench/data-folder'
import { wholeNumber } from '../arguments'
import { addInputFlags } from '../input'
import type { CliCommand } from '../main'
import type { ServeFlags } from '../serve-workbench'

function httpPort(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError('It must be at most 65535.')
  return Number(text)
}

export default ((program) => {
  const serve = program.command('serve').description('serve the workbench to a browser, on loopback')
  // The workbench is loaded on demand, so that the other commands start quickly.
  const loadHost = () => import('../serve-workbench')
  serve.action(async (file: string | undefined, flags: ServeFlags) => (await loadHost()).serveWorkbench(file, flags))
  program.action(async (file: string | undefined, flags: ServeFlags) =>
    (await loadHost()).openDesktop(program, file, flags),
  )
  for (const command of [serve, program]) {
    addInputFlags(command.argument('[FILE]', 'a file to open'))
      .option('--http-port <N>', 'the port to serve on (default: any free one)', httpPort)
      .option('--data-dir <DIR>', 'where recordings and settings are kept', defaultDataFolder())
  }
}) satisfies CliCommand
