import type { Command } from 'commander'
import { LivePrinter } from '../live-printer'
import type { CliCommand } from '../main'
import { recordingName } from '../recording-name'
import { acquire, type AcquireFlags, addAcquireFlags } from '../acquire'

export default ((program) => {
  addAcquireFlags(program.command('stream').description('print live samples and events, one JSON object a line'))
    .option('--out <F.mcap>', 'also write a recording', recordingName)
    .option('--json', 'changes nothing: the output is always JSON')
    .action((flags: AcquireFlags, command: Command) => acquire(flags, command, new LivePrinter()))
}) satisfies CliCommand
