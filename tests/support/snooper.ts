import { SCL, SDA } from '@shared/protocols/i2c/decoder'
import { PinState } from 'avr8js'
import { compileSketch, CPU_HZ, Uno } from './avr'
import type { Edge } from './i2c'

const [SCL_PIN, SDA_PIN] = [2, 3]
const START_UP_SECONDS = 0.002
// Longer than the sketch waits before it reports a missed STOP.
const QUIET_SECONDS = 0.03

/** Plays the edges to our snooper sketch, and gives all that it prints. Throws if it ever drives or pulls a line. */
export function snoop(edges: readonly Edge[], defines: string[] = []): string {
  const uno = new Uno(compileSketch('resources/firmware/i2c_snooper', defines))
  uno.portD.addListener(() => {
    if ([SCL_PIN, SDA_PIN].some((pin) => uno.pinState(pin) !== PinState.Input)) throw new Error('The bus is driven.')
  })
  const set = (levels: number) => {
    uno.setPin(SDA_PIN, (levels & SDA) !== 0)
    uno.setPin(SCL_PIN, (levels & SCL) !== 0)
  }
  set(edges[0][1])
  let text = ''
  const printsFor = (seconds: number) => {
    text += Buffer.from(uno.takeOutput()).toString()
    uno.run(seconds)
    const more = Buffer.from(uno.takeOutput()).toString()
    text += more
    return more !== ''
  }
  let origin = START_UP_SECONDS
  for (const [time, levels] of edges) {
    // Once it has nothing left to print, the rest of a long pause need not be simulated.
    while (origin + time - uno.seconds > 2 * QUIET_SECONDS)
      if (!printsFor(QUIET_SECONDS)) origin = uno.seconds + QUIET_SECONDS / 2 - time
    uno.runToCycle((origin + time) * CPU_HZ)
    set(levels)
  }
  while (printsFor(QUIET_SECONDS));
  return text
}
