import type { Command } from 'commander'
import { acquire, type AcquireFlags, addAcquireFlags } from '../acquire'
import type { CliCommand } from '../main'
import { recordingName } from '../recording-name'

export default ((program) => {
  addAcquireFlags(program.command('record').description('record until the time is up, the run ends or Ctrl-C'))
    .requiredOption('--out <F.mcap>', 'the recording to write', recordingName)
    .action((flags: AcquireFlags, command: Command) => acquire(flags, command))
}) satisfies CliCommand
