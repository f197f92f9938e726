import { InvalidArgumentError } from 'commander'
import { messageOf } from '@shared/util/errors'
import { findMarks } from '../../../features/measuring/export-marks'
import { exporterFor, exportFile } from '../../../formats/export-file'
import { addInputFlags, chooseChannel, type InputFlags, openOptionsFrom, withInput, withProgress } from '../input'
import type { CliCommand } from '../main'
import { refuseOverwrite, say, warn } from '../output'

interface Flags extends InputFlags {
  readonly out: string
  readonly from?: number
  readonly to?: number
  readonly force?: boolean
}

function outputPath(path: string): string {
  try {
    exporterFor(path)
    return path
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error))
  }
}

function seconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('It must be a time in seconds.')
  return Number(text)
}

export default ((program) => {
  addInputFlags(
    program
      .command('export <FILE>')
      .description('write a file in another format, or a span or a repaired copy of a recording'),
  )
    .requiredOption('--out <OUT>', 'the file to write; its extension chooses the format', outputPath)
    .option('--from <S>', 'start at this many seconds from the first sample', seconds)
    .option('--to <S>', 'end at this many seconds from the first sample', seconds)
    .option('--force', 'overwrite existing files')
    .action((path: string, flags: Flags) => {
      refuseOverwrite(flags.out, flags.force)
      return withInput(path, flags, async (session) => {
        const target = {
          path: flags.out,
          replace: flags.force ? ('all' as const) : ('none' as const),
          sourcePath: path,
          options: openOptionsFrom(flags),
          channels: flags.channel === undefined ? undefined : [chooseChannel(session, flags.channel)],
          from: session.origin + (flags.from ?? -Infinity),
          to: session.origin + (flags.to ?? Infinity),
          markFinders: [findMarks],
          warn,
        }
        const written = await withProgress('Writing', (job) => exportFile(session, target, job))
        say(`Wrote ${written.join(', ')}.`)
      })
    })
}) satisfies CliCommand
