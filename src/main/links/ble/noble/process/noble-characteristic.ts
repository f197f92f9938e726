import type { Characteristic } from '@abandonware/noble'
import { messageOf, UserError } from '@shared/util/errors'

// With two notifications in this time, the next value is more likely a third than the answer to a read.
const STREAMING_MS = 1000

interface Reader {
  readonly resolve: (value: Buffer) => void
  readonly reject: (error: UserError) => void
}

export const refusal = (error: unknown): UserError =>
  new UserError(`The request failed: ${messageOf(error).replace(/\.$/, '')}.`)

/** One characteristic, whose values it parts into notifications and answers to reads. */
export class NobleCharacteristic {
  private reader: Reader | null = null
  private subscribed = false
  private notifiedAt = [-Infinity, -Infinity]

  /** `flagIsSound` is false on macOS, where a read of any characteristic marks the next value of any as its answer. */
  constructor(
    private readonly characteristic: Characteristic,
    private readonly flagIsSound: boolean,
    private readonly notified: (value: Buffer) => void,
  ) {
    characteristic.on('data', (value: Buffer, isNotification: boolean, error?: unknown) =>
      error ? this.takeReader()?.reject(refusal(error)) : this.take(value, isNotification),
    )
  }

  read(): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      this.reader = { resolve, reject }
      this.characteristic.read()
    })
  }

  write(value: Buffer, withResponse: boolean): Promise<void> {
    return this.characteristic.writeAsync(value, !withResponse)
  }

  async subscribe(on: boolean): Promise<void> {
    // The first notification can overtake the confirmation.
    this.subscribed ||= on
    await (on ? this.characteristic.subscribeAsync() : this.characteristic.unsubscribeAsync())
    this.subscribed = on
  }

  forget(): void {
    this.characteristic.removeAllListeners()
  }

  private take(value: Buffer, flagged: boolean): void {
    const now = performance.now()
    const isAnswer = this.flagIsSound ? !flagged : this.reader !== null
    // In a stream the two cannot be told apart. The value then counts as both: a repeat does less harm than a loss.
    const mayBeBoth = this.subscribed && now - this.notifiedAt[0] < STREAMING_MS
    const isNotification = this.flagIsSound ? flagged : isAnswer ? mayBeBoth : this.subscribed
    if (isAnswer) this.takeReader()?.resolve(value)
    if (!isNotification) return
    this.notifiedAt = [this.notifiedAt[1], now]
    this.notified(value)
  }

  private takeReader(): Reader | null {
    const { reader } = this
    this.reader = null
    return reader
  }
}
