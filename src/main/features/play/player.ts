import type { PlayOptions, PlayProgress } from '@shared/api/play'
import { serialLine } from '@shared/api/serial'
import { linkCapacity } from '@shared/protocols/serial-line'
import { UserError } from '@shared/util/errors'
import type { JsonObject } from '@shared/util/json'
import { inspectFile, readPieces } from '../../formats/input-file'
import type { InputFile } from '../../formats/format'
import { readReceived } from '../../formats/received-bytes'
import { SerialLink } from '../../links/serial/serial-link'
import { startsLikeMcap } from '../../recording/mcap/sections'
import type { Clock } from '../../system/clock'
import type { Job } from '../../system/job'

// Every wait is this short at most, so that stopping is prompt.
const WAIT_SECONDS = 0.05
const LATE_SECONDS = 1
const LUMPS_PER_SECOND = 100

/** Sends what a capture received to a serial port, with its timing. */
export class Player {
  private link: SerialLink | null = null
  private failure: UserError | null = null
  private first: { time: number; sentAt: number } | null = null
  private readonly warnings = new Set<string>()
  private baudRate: number
  private bytes = 0
  private seconds = 0

  constructor(
    private readonly options: PlayOptions,
    private readonly clock: Clock,
    private readonly job: Job,
  ) {
    this.baudRate = serialLine.parse(options).baudRate
  }

  get progress(): PlayProgress {
    const { baudRate, bytes, seconds } = this
    return { port: this.options.port, baudRate, bytes, seconds, warnings: [...this.warnings] }
  }

  async play(path: string): Promise<void> {
    const file = await inspectFile(path)
    try {
      await (startsLikeMcap(file.head) && file.size >= 5 ? this.playRecording(file) : this.playBytes(file))
    } finally {
      await this.link?.close()
    }
    const { sourceId } = this.options
    if (this.bytes === 0)
      throw new UserError(`${file.name} holds no bytes from ${sourceId ? `a source ${sourceId}` : 'a device'}.`)
  }

  private async playRecording({ path }: InputFile): Promise<void> {
    let chosen = this.options.sourceId
    const damage = await readReceived(
      path,
      async (some) => {
        for (const { sourceId, source, time, bytes } of some) {
          chosen ??= sourceId
          if (sourceId === chosen) await this.send(bytes, time, source.link)
          else if (this.options.sourceId === undefined)
            this.warnings.add(`Only source ${chosen} is sent, and not ${sourceId} (${source.label}).`)
        }
      },
      this.job,
    )
    for (const message of damage) this.warnings.add(message)
  }

  private async playBytes(file: InputFile): Promise<void> {
    this.warnings.add(`${file.name} is no recording and has no timing, so its bytes go at the pace of the baud rate.`)
    const perSecond = linkCapacity(this.baudRate, 1)
    const size = Math.ceil(perSecond / LUMPS_PER_SECOND)
    for await (const piece of readPieces(file, this.job))
      for (let at = 0; at < piece.length; at += size)
        await this.send(piece.subarray(at, at + size), this.bytes / perSecond, {})
  }

  private async open(recorded: JsonObject): Promise<SerialLink> {
    const { dataBits, parity, stopBits, baudRate } = serialLine.safeParse(recorded).data ?? serialLine.parse({})
    this.baudRate = this.options.baudRate ?? baudRate
    const line = serialLine.parse({ dataBits, parity, stopBits, baudRate: this.baudRate })
    return SerialLink.open(
      { ...line, path: this.options.port },
      { data() {}, lost: (message) => (this.failure = new UserError(message)) },
    )
  }

  private async send(bytes: Uint8Array, time: number, recorded: JsonObject): Promise<void> {
    const { clock } = this
    this.link ??= await this.open(recorded)
    this.first ??= { time, sentAt: clock.now() }
    const { time: start, sentAt } = this.first
    const due = sentAt + (time - start) / this.options.speed
    while (clock.now() < due) await this.wait(Math.min(WAIT_SECONDS, due - clock.now()))
    const written = this.link.write(bytes).then(() => {
      this.bytes += bytes.length
      this.seconds = time - start
    })
    // A port that nobody reads takes no more, so the write may never end.
    while (!(await this.wait(WAIT_SECONDS, written))) if (clock.now() > due + LATE_SECONDS) this.warnOfDelay()
    if (clock.now() > due + LATE_SECONDS) this.warnOfDelay()
  }

  private warnOfDelay(): void {
    this.warnings.add('The bytes go out late: the baud rate is too low for this speed, or nothing reads the other end.')
  }

  /** Gives whether `work` ended within the time. */
  private async wait(seconds: number, work?: Promise<void>): Promise<boolean> {
    let cancel = (): void => {}
    const ended = await new Promise<boolean>((resolve, reject) => {
      cancel = this.clock.after(seconds, () => resolve(false))
      work?.then(() => resolve(true), reject)
    }).finally(() => cancel())
    if (this.failure) throw this.failure
    await this.job.checkpoint()
    return ended
  }
}
