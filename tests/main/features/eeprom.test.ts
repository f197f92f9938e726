import { Cell, fetchHistory, fetchMap, fetchSlots } from '@shared/api/eeprom'
import { openFile, openText } from '@shared/api/files'
import { controlReplay, startRecording, stopRecording } from '@shared/api/session'
import { toIntelHex } from '@shared/protocols/eeprom/image-files'
import { LOG_FORMS } from '@shared/protocols/eeprom/log-encoder'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { openWorkbench } from '../../support/workbench'
import { contents } from '../../support/decode'
import { logOf, MAY_24, MAY_30 } from '../../support/eeprom'

const at = (step: number | null) => ({ sourceId: 's1', chip: null, step })

describe('the memory map', () => {
  it('tells cells apart, and keeps their history', async () => {
    const { call } = openWorkbench()
    const filler = 'R 100 00 '.repeat(20)
    await call(openText, { text: `R 000 01 W 001 02 R 001 02 W 002 03 R 002 04 ${filler} W 003 05` })
    const { seen, written, justChanged, contradicted } = Cell
    const { flags, values } = await call(fetchMap, at(null))
    expect([...flags.slice(0, 5)]).toEqual([
      seen,
      seen | written,
      seen | written | contradicted,
      seen | written | justChanged,
      0,
    ])
    expect([...values.slice(0, 4)]).toEqual([1, 2, 4, 5])
    expect(await call(fetchHistory, { ...at(null), address: 2 })).toMatchObject([
      { step: 5, op: 'read', value: 4, contradicts: true },
      { step: 4, op: 'write', value: 3, contradicts: false },
    ])
  })

  it('shows any moment, in any order of asking', async () => {
    const { call } = openWorkbench()
    const writes = Array.from({ length: 200 }, (_, step) => [(step * step) % 31, step])
    await call(openText, { text: writes.map(([address, value]) => logOf('write', address, [value])).join('') })
    await fc.assert(
      fc.asyncProperty(fc.nat(200), async (step) => {
        const { values, flags } = await call(fetchMap, at(step))
        const shown = [...values.entries()].filter(([address]) => flags[address])
        expect(Object.fromEntries(shown)).toEqual(Object.fromEntries(writes.slice(0, step)))
      }),
    )
  })

  it('exports the seen cells as Intel HEX', async () => {
    const { call } = openWorkbench()
    await call(openText, { text: logOf('read', 0x30, [0x02, 0x33, 0x7a]) + logOf('write', 0x3ef, [1, 2]) })
    expect(toIntelHex(await call(fetchMap, at(null)))).toBe(
      ':0300300002337A1E\n:0103EF00010C\n:0103F000020A\n:00000001FF\n',
    )
  })
})

describe('the table of slots', () => {
  it('shows a slot as partial while it is rewritten, and then both readings', async () => {
    const { call } = openWorkbench()
    await call(openText, { text: logOf('read', 16, MAY_30) + logOf('write', 16, MAY_24) + 'W 010 00' })
    const shown = async (step: number) => {
      const { readings, faulty, empty } = await call(fetchSlots, at(step))
      return [
        ...readings.map((one) => `${one.reading.systolic} ${one.current}`),
        ...faulty.map(({ reason }) => reason),
        empty,
      ]
    }
    expect(await shown(8)).toEqual(['111 true', 0])
    expect(await shown(13)).toEqual(['111 false', '5 of 8 bytes seen', 0])
    expect(await shown(16)).toEqual(['111 false', '132 true', 0])
    expect(await shown(17)).toEqual(['111 false', '132 false', 1])
  })
})

describe('the simulators', () => {
  it.each(LOG_FORMS)('take readings in the form "%s", which a replay follows', async (form) => {
    const { call, simulate, clock } = openWorkbench()
    const sourceId = await simulate('hl168y', {}, { form, interval: 1 })
    const path = await call(startRecording)
    await clock.advance(3.5)
    await call(stopRecording)
    const slots = async () => {
      let table = await call(fetchSlots, { sourceId, step: null })
      while (!table.ready) table = await call(fetchSlots, { sourceId, step: null })
      return table
    }
    const live = await slots()
    expect(live).toMatchObject({ count: 9, faulty: [], empty: 0, readings: { length: 9 } })
    await call(openFile, { path })
    expect((await slots()).readings).toEqual(live.readings)
    await call(controlReplay, { position: 1.5 })
    expect((await slots()).readings).toEqual(live.readings.slice(0, 7))
  })

  it('show missed traffic as contradictions, and only then', async () => {
    const problemsWith = async (missed: number) => {
      const { bench, simulate, clock } = openWorkbench()
      await simulate('eeprom', {}, { missed, interval: 0.05 })
      await clock.advance(5)
      return contents(bench.live.session).problems
    }
    expect(await problemsWith(0)).toEqual([])
    expect((await problemsWith(20))[0]).toContain('contradicts the last write')
  })
})
