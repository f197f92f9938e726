import { resolve } from 'node:path'
import { expect, it } from 'vitest'
import { accessibilityFaults } from '../support/accessibility'
import { tempFile } from '../support/clean-up'
import { API_PATH, asLog, crossed, efr32Traffic } from '../support/silabs'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium'], 'a Silicon Labs module', () => {
  it('is read with its API file, swapped, plotted and sent a command', async () => {
    const file = tempFile('efr32.txt', asLog(crossed(efr32Traffic(8))))
    const { page, button, tab, type, choose, sees, pick, screenshot } = await openWindow({ file })
    const table = page.getByRole('grid', { name: 'Traffic' })
    await sees(/load sl_bt.xapi/)
    await screenshot('silabs-hint')
    expect(await accessibilityFaults(page, 'body')).toEqual([])
    await button('Swap the wires').dblclick()
    await sees('None in this file.')
    expect(await button('Swap the wires').count()).toBe(0)

    await pick([tempFile('bleapi.xml', '<api device_id="0"/>')], () => button('Load .xapi…').click())
    await sees(/built in and needs no file/)
    await pick([resolve(API_PATH)], () => button('Open…').click())
    await table.getByText('gatt_characteristic_value').first().waitFor()
    await choose('Handle 0x001b', 'ECG patch')
    await page.getByText('temp', { exact: true }).first().waitFor()
    await page.reload()
    expect(await page.getByLabel('Handle 0x001b').inputValue()).toMatch(/example$/)
    await screenshot('silabs-payloads')
    await type('Filter the traffic', '-name:characteristic_value')
    await table.getByText('connection_parameters').click()
    await sees('24: 30 ms')
    await screenshot('silabs-named')

    await button('Boards').click()
    await sees(/^\d+ frames, .*0 bytes skipped/)
    expect(await page.getByLabel('Handle', { exact: true }).inputValue()).toBe('0x001b, received')
    await screenshot('silabs-editor')
    await tab('JSON')
    const json = page.getByLabel('Description as JSON')
    await json.fill((await json.inputValue()).replace('"temp"', '"skin"'))
    await button('Use').click()
    await page.getByText('skin', { exact: true }).first().waitFor()
    expect(await page.getByLabel('Handle 0x001b').inputValue()).toBe('kept')

    await button(/^Connect/)
      .first()
      .click()
    await choose('Device', 'BGAPI module')
    await choose('Through', 'Simulator')
    await choose('Plays', 'an EFR32 near a patch')
    await screenshot('silabs-connect')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await tab('Send')
    await choose('Command', 'gatt_discover_characteristics')
    expect(await page.getByLabel('The frame').textContent()).toBe('20 05 09 03 00 00 00 00 00')
    await button('Send').click()
    await page.getByRole('status', { name: 'Reply' }).getByText('result=invalid_handle').waitFor()
    await screenshot('silabs-send')
  })
})
