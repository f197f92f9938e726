import { playOptions } from '@shared/api/play'
import { checked } from '@shared/util/checked'
import { Cancelled } from '@shared/util/errors'
import { formatBytes, formatDuration } from '@shared/util/format'
import { Player } from '../../../features/play/player'
import { systemClock } from '../../../system/clock'
import { Job } from '../../../system/job'
import { positiveNumber, wholeNumber } from '../arguments'
import type { CliCommand } from '../main'
import { say, warnOnce } from '../output'
import { untilInterrupted } from '../signals'

interface Flags {
  readonly port: string
  readonly baud?: number
  readonly speed?: number
  readonly source?: string
}

const TELL_SECONDS = 0.2

async function play(path: string, { port, baud, speed, source }: Flags): Promise<void> {
  const job = new Job()
  const player = new Player(
    checked(playOptions, { port, baudRate: baud, speed, sourceId: source }, 'play'),
    systemClock,
    job,
  )
  const signals = untilInterrupted()
  void signals.interrupted.then(() => job.cancel())
  const tell = (): void => warnOnce(player.progress.warnings)
  const stopTelling = systemClock.every(TELL_SECONDS, tell)
  let stopped = false
  try {
    await player.play(path)
  } catch (error) {
    if (!(stopped = error instanceof Cancelled)) throw error
  } finally {
    stopTelling()
    signals.release()
  }
  tell()
  const { bytes, seconds, baudRate } = player.progress
  say(
    `${stopped ? 'Stopped after' : 'Sent'} ${formatBytes(bytes)}, ${formatDuration(seconds)} of the capture, to ${port} at ${baudRate} baud.`,
  )
}

export default ((program) => {
  program
    .command('play <FILE>')
    .description('send the bytes that a recording received to a port, with their timing')
    .requiredOption('--port <PATH>', 'the serial port')
    .option('--speed <X>', 'how many times as fast (default: 1)', positiveNumber)
    .option('--baud <N>', 'the baud rate (default: the recording’s, else 115200)', wholeNumber)
    .option('--source <ID>', 'which source of the recording, such as s2 (default: the first that sent anything)')
    .action(play)
}) satisfies CliCommand
