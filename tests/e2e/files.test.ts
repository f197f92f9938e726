import { resolve } from 'node:path'
import { expect, it } from 'vitest'
import { exported, lines, range, sessionOf, wave } from '../main/formats/support'
import { tempFile } from '../support/clean-up'
import { readAll } from '../support/decode'
import { describeWith } from '../support/suites'
import { syntheticEcg } from '../support/signals'
import { openWindow } from '../support/window'
import { workbookBytes } from '../support/workbook'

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

  it('counts samples where a file has no rate, and takes the rate above the plot', async () => {
    const { page, open, button, sees, screenshot } = await openWindow()
    await open(tempFile('plain.txt', `ecg\n${syntheticEcg(43, 1000).values.join('\n')}`))
    await sees('sample 2000 / 42999')
    await button('Cursors').click()
    await sees('Δ 667 samples')
    expect(await page.locator('body').innerText()).not.toMatch(/--rate|11:56|1\/Δt/)
    await screenshot('files-no-rate')
    await page.getByLabel('Rate of this file').fill('1000')
    await page.keyboard.press('Enter')
    await sees('0:10.0 / 0:43.0')
    expect([await page.getByLabel('Span').inputValue(), await page.getByLabel('Rate of this file').count()]).toEqual([
      '10',
      0,
    ])
    await screenshot('files-rate-stated')
  })

  it('opens a workbook and changes its sheet, opens WAV and Saleae exports, and names what it does not read', async () => {
    const { page, open, button, sees, choose, tab, screenshot } = await openWindow()
    const sheet = (name: string) => [
      ['Bench 3'],
      ['time [s]', name, 'state'],
      ...range(1500, (at) => [at / 125, pulse(at), 'ok']),
    ]
    await open(tempFile('runs.xlsx', workbookBytes({ Rest: sheet('ecg [mV]'), Walk: sheet('belt [V]') })))
    await sees('Read the sheet “Rest”: 1 channel')
    await sees('If another is wanted, use “Check the layout…”.')
    await sees('1 column left out: column 3 "state"')
    await screenshot('files-workbook')
    await button('Check the layout…').click()
    await page.getByRole('dialog').getByText('Left out:').waitFor()
    await screenshot('files-sheets')
    await choose('Sheet', 'Walk')
    await page.getByRole('region', { name: 'The first rows as they are read' }).getByText('belt [V]').waitFor()
    await button('Read it this way').click()
    await sees('Read the sheet “Walk”')

    await open(resolve('tests/fixtures/tables/sound.wav'))
    await sees('0:00.2 / 0:00.2')
    await open(resolve('tests/fixtures/tables/saleae-i2c.csv'))
    await sees('24c02 at 0x50')
    await screenshot('files-saleae')
    const serial = (name: string, text: string) =>
      [...Buffer.from(text)].map((byte, at) => `"${name}","data",${at / 960},0.001,${byte}\n`).join('')
    await open(
      tempFile(
        'uart.csv',
        `name,type,start_time,duration,"data"\n${serial(
          'board',
          lines(90, (at) => `a:${wave(at)}`),
        )}${serial(
          'probe',
          lines(9, (at) => `volts:${at}`),
        )}`,
      ),
    )
    await sees('Choose the analyzer (in the Capture panel).')
    await tab('Capture')
    await screenshot('files-serial')
    await choose('Analyzer', 'probe')
    await sees('"probe" was read.')

    await open(tempFile('scope.csv', `x-axis,1\nsecond,Volt\n${lines(200, (at) => `${at}e-5,${wave(at)}`)}`))
    await sees('0:00.0020 / 0:00.0020')
    await page.route('**/upload?*', () => {}, { times: 1 })
    await open(tempFile('slow.csv', '1\n2\n'))
    await sees('Copying slow.csv')
    await button('Cancel').click()
    await page.getByText('Copying slow.csv').waitFor({ state: 'detached' })

    await open(tempFile('report.pdf', '%PDF-1.7\n'))
    await sees('report.pdf is a PDF document, which Vitalbench does not read.')

    await open(tempFile('board.bin', Uint8Array.from(range(4000, (at) => wave(at) % 256))))
    await sees('name the device (“Decode as”)')
    await sees('If board.bin holds what a device sent')
    await screenshot('files-unknown')
    await page
      .getByRole('status', { name: 'The file that did not open' })
      .getByLabel('Decode as')
      .selectOption('stm32-ecg')
    await sees('4 kB')
  })
})
