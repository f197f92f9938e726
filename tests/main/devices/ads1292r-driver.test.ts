import { describe, expect, it } from 'vitest'
import { BridgeDriver } from '@main/devices/ads1292r/driver'
import { settings } from '@main/devices/ads1292r/settings'
import { resetValues } from '@shared/protocols/ads1292r/registers/values'
import { type BridgeState, encodeState, readCommand } from '@shared/protocols/ads1292r/packets'
import { ManualClock } from '../../support/manual-clock'

function driven() {
  const clock = new ManualClock()
  const sent: ReturnType<typeof readCommand>[] = []
  const reports: string[] = []
  const driver = new BridgeDriver({
    settings: settings.parse({}),
    clock,
    send: async (bytes) => void sent.push(readCommand(bytes)),
    report: (error) => reports.push(error.message),
  })
  async function answer(state: Partial<BridgeState> = {}) {
    await clock.advance(0.3)
    const usual = { tag: sent.at(-1)?.tag, result: 'done', version: 1, streaming: false, run: 0 }
    driver.receive({ bytes: encodeState({ ...usual, registers: resetValues('ADS1292R'), ...state }) })
    await new Promise(setImmediate)
  }
  return { clock, reports, answer, lastSent: () => sent.at(-1)?.name }
}

describe('the bridge’s driver', () => {
  it('waits out the boot loader without complaint', async () => {
    const { clock, reports, answer, lastSent } = driven()
    await clock.advance(2)
    await answer()
    expect([lastSent(), reports]).toEqual(['write', []])
  })

  it('says once that the bridge is silent, and sets it up when it speaks', async () => {
    const { clock, reports, answer, lastSent } = driven()
    await answer({ tag: 0, result: 'fresh' })
    await clock.advance(20)
    expect(reports).toEqual([expect.stringMatching(/does not answer/)])
    await answer({ tag: 0 })
    await answer()
    await answer()
    expect(lastSent()).toBe('start')
  })

  it('writes nothing to a chip that is not there', async () => {
    const { reports, answer, lastSent } = driven()
    await answer({ registers: Array(12).fill(0xff) })
    expect([lastSent(), reports]).toEqual(['read', [expect.stringMatching(/the ID reads 0xFF/)]])
  })

  it('does not start a chip that reads back wrong', async () => {
    const { reports, answer, lastSent } = driven()
    await answer()
    await answer({ result: 'mismatch' })
    expect([lastSent(), reports]).toEqual(['write', [expect.stringMatching(/reads back other values/)]])
  })
})
