import { readdirSync } from 'node:fs'
import { expect, it } from 'vitest'
import { importFile } from '@main/formats/import-file'
import { later } from '../../support/clean-up'
import { dataPath } from '../../support/data'
import { describeWith } from '../../support/suites'

async function open(path: string, countOnly = true) {
  const session = await importFile(dataPath(path), {}, { countOnly })
  later(() => session.close())
  return session
}

describeWith(['data'], 'the public data', () => {
  it('opens every EDF, BDF and WFDB file whole, with every checksum right', async () => {
    const paths = ['edf', 'wfdb'].flatMap((folder) => readdirSync(dataPath(folder)).map((name) => `${folder}/${name}`))
    const records = paths.filter((name) => /\.(hea|edf|bdf)$/.test(name))
    expect(new Set(records.map((name) => name.slice(-3)))).toEqual(new Set(['hea', 'edf', 'bdf']))
    for (const path of records) {
      const { warnings, complete, channels } = await open(path)
      expect([path, warnings, complete, channels.length > 0]).toEqual([path, [], true, true])
    }
  })

  it('gives the same values for a record that exists as EDF and as WFDB', async () => {
    const [edf, wfdb] = [await open('wfdb/test_generator_2.edf', false), await open('wfdb/test_generator_2.hea', false)]
    expect(edf.channels.length).toBeGreaterThan(1)
    for (const [at, channel] of edf.channels.entries()) {
      const other = wfdb.channels[at].read(0, 5000)
      expect([channel.read(0, 5000).length, other.length]).toEqual([5000, 5000])
      // WFDB's zero is a whole code, and EDF's lies half a code away.
      expect(Math.max(...channel.read(0, 5000).map((value, index) => Math.abs(value - other[index])))).toBeLessThan(
        0.016,
      )
    }
  })

  it.each([
    ['logs/ad8232_ms_adc.csv', 1, 976.5625, 171_563],
    ['logs/ad8232_one_line_spaces.txt', 1, null, 3589],
    ['logs/ecg_dt_colon_value.txt', 1, expect.closeTo(1167, 0), 18_658],
    ['logs/max30102_red_ir.csv', 2, null, 100],
    ['logs/openbci_gui_eeg.txt', 11, 250, 2000],
    ['logs/ppg_timer_hr.csv', 1, expect.closeTo(117, 1), 15_000],
    ['bidmc/bidmc_01_Signals.csv', 5, 125, 60_001],
    ['cuff/inflation_noisy.txt', 2, 40, 1820],
    ['cuff/sample_07_09.dat', 3, 1000, 29_701],
    ['nstdb/118e00.csv', 1, null, 43_200],
  ])('opens %s with no flags', async (path, count, rate, samples) => {
    const { channels } = await open(path)
    expect([channels.length, channels[0].sampleRate, channels[0].length]).toEqual([count, rate, samples])
  })
})
