import { BAUD_RATES, linkCapacity } from '../serial-line'
import { decodeUtf8, encodeUtf8 } from '../../util/bytes'
import { stateKey } from '../decoder'

export const COMMAND_BYTES = 8
export const MAX_RATE = 1500
export const MAX_COUNT = 4095
export const RUN_SECONDS = 60

export type Form = 4 | 5 | 'lines'
export const formState = stateKey<Form>('form')

export interface RunStatus {
  readonly phase: 'running' | 'unanswered' | 'ended'
  readonly run: number
  readonly secondsLeft: number
}

/** With no terminator: the firmware takes eight bytes at a time. */
export const startCommand = (rate: number): Uint8Array => encodeUtf8(`ss${String(rate).padStart(4, '0')}ss`)

export function rateInCommand(bytes: Uint8Array): number | null {
  const rate = Number(/^ss(\d{4})ss$/.exec(decodeUtf8(bytes))?.[1])
  return rate >= 1 && rate <= MAX_RATE ? rate : null
}

/** Null if the link carries the rate. Until the form is known, the longer one is assumed. */
export function overloadWarning(rate: number, baudRate: number, sampleBytes = 5): string | null {
  const capacity = linkCapacity(baudRate, sampleBytes)
  if (rate <= capacity) return null
  const enough = BAUD_RATES.find((baud) => linkCapacity(baud, sampleBytes) >= rate)
  return (
    `${baudRate} baud carries ${capacity} samples/s of ${sampleBytes} bytes, not ${rate}: the firmware skips samples ` +
    `and the time base is wrong. Use ${enough} baud or a lower rate.`
  )
}
