import { expect, it } from 'vitest'
import { exported, lines, range, sessionOf, wave } from '../main/formats/support'
import { tempFile } from '../support/clean-up'
import { readAll } from '../support/decode'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const pulse = (at: number) => Math.round(512 + 300 * Math.exp(-(((at % 100) - 50) ** 2) / 4) + 20 * Math.sin(at / 16))

describeWith(['chromium'], 'files in the window', () => {
  it('shows how a table was read, takes corrections, exports it, and opens a record of several files', async () => {
    const { page, open, button, sees, choose, type, saved, screenshot } = await openWindow()
    const rows = lines(
      2500,
      (at) => `${8 * at};${pulse(at)};${(20 + Math.sin(at / 80)).toFixed(2).replace('.', ',')};ok`,
    )
    await open(tempFile('bench-3.csv', Buffer.from(`Bench 3;;;\n\ntimer;ecg;sensor [°C];note\n${rows}`, 'latin1')))
    await sees('time from “timer” in milliseconds.')
    await sees('The time column has no unit.')
    await screenshot('files-notice')

    await button('Check the layout…').click()
    const preview = page.getByRole('region', { name: 'The first rows as they are read' })
    await preview.getByText('sensor [°C]').waitFor()
    await screenshot('files')
    await choose('Separator', 'Bars (|)')
    await sees('no row holds numbers')
    await button('Guess again').click()
    await preview.getByText('sensor [°C]').waitFor()
    await choose('Time column', 'None')
    await type('Sample rate', 250)
    await button('Read it this way').click()
    await sees('Read as a table: 3 channels, 250 samples/s as you stated.')

    await button('Export…').click()
    await choose('Format', 'BDF+, 24 bits (.bdf)')
    const { values, session } = await readAll(
      await saved(() => page.getByRole('dialog').getByRole('button', { name: 'Export' }).click()),
    )
    expect([values.ecg, session.channels[1].sampleRate]).toEqual([range(2500, pulse), 250])

    const record = sessionOf([{ name: 'from WFDB', stretches: [[0, 100, range(500, wave)]] }])
    await open(...(await exported(record, 'record.hea')).paths.reverse())
    await sees('from WFDB')
    expect(await button('Check the layout…').count()).toBe(0)
  })
})
