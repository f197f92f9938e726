import { addInputFlags, type InputFlags, withInput } from '../input'
import { EventPrinter } from '../event-printer'
import type { CliCommand } from '../main'

export default ((program) => {
  addInputFlags(program.command('decode <FILE>').description('list the events and problems in a file'))
    .option('--json', 'print one JSON object a line')
    .action((path: string, flags: InputFlags & { json?: boolean }) => {
      const printer = new EventPrinter(flags.json === true)
      const reading = { countOnly: true, job: printer, onStart: printer.follow }
      return withInput(path, flags, () => printer.finish(), reading)
    })
}) satisfies CliCommand
