import { listPorts } from '../../../links/serial/port-list'
import type { CliCommand } from '../main'
import { print, printJson, say, table } from '../output'

export default ((program) => {
  program
    .command('ports')
    .description('list serial ports')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const ports = await listPorts()
      if (json) return printJson(ports)
      if (ports.length === 0) return say('No serial ports found. Any path can still be given to --port.')
      return print(
        table(
          ports.map(({ path, usbId, description, serialNumber }) => [
            path,
            usbId ?? '',
            description,
            serialNumber ?? '',
          ]),
        ),
      )
    })
}) satisfies CliCommand
