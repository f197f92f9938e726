import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

const PATIENT = { timeout: 45_000 }

async function openEditor() {
  const window = await openWindow()
  const { page, button, choose } = window
  const hexOf = (name: string) => expect.poll(() => page.getByLabel(`${name} in hex`).inputValue(), PATIENT)
  const region = (name: string) => page.getByRole('region', { name, exact: true })
  async function simulate(device: string) {
    await button('Connect').click()
    await choose('Device', device)
    await choose('Through', 'Simulator')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await page.getByRole('dialog').waitFor({ state: 'detached' })
  }
  return { ...window, hexOf, region, simulate }
}

describeWith(['chromium'], 'the register editor', () => {
  it('keeps fields, bits and hex in step with no device, and saves, loads and exports', async () => {
    const { page, button, choose, type, sees, hexOf, region, saved, pick, tab, screenshot } = await openEditor()
    await button('Registers').click()
    await choose('Data rate', '1000 SPS')
    await hexOf('CONFIG1').toBe('03')
    await button('CONFIG1 bit 0').click()
    await sees('131 Hz (−3 dB)')
    expect(await button('CONFIG1 bit 3').isDisabled()).toBe(true)
    await type('CONFIG2 in hex', '24')
    await sees('CONFIG2 is 0xA0, not 0x24')
    await region('Problems').getByText('the comparators are off').waitFor()
    await region('Differences').getByText('PDB_REFBUF external → internal').waitFor()
    await screenshot('registers')
    await button('Undo').click()
    await hexOf('CONFIG2').toBe('E0')

    const file = await saved(() => button('Save…').click())
    await button('Paste…').click()
    await page.getByLabel('Dump', { exact: true }).fill('CH1SET = 0x85\nCH2SET = 0x160')
    await sees('"0x160" is not a byte')
    await page.getByLabel('Dump', { exact: true }).fill('CH1SET = 0x85\nCH2SET = 0x60')
    await button('Take these values').click()
    await region('Problems').getByText('must have its input shorted').waitFor()
    await pick([file], () => button('Load…').click())
    await hexOf('CH1SET').toBe('40')

    await choose('Part', 'ADS1291')
    await hexOf('CH2SET').toBe('81')
    await button('Code…').click()
    await screenshot('registers-code')
    await tab('SPI bytes')
    const exported = await saved(() => button('Save as a file').click())
    expect(readFileSync(exported, 'utf8')).toContain('41 0A 02 E0 10 40 81 20 00 00 02 07 0C')
  })

  it('writes to a WiER and to the bridge, which then pass their bench checks', async () => {
    const { page, button, choose, type, sees, hexOf, region, simulate, tab, screenshot } = await openEditor()
    await simulate('WiER monitor')
    await tab('Checks')
    await region('Frequency response').getByRole('button', { name: 'Run' }).click()
    await type('Generator frequency', 10)
    await button('Registers').click()
    await sees('cannot be read back')
    expect(await page.getByLabel('RESP1 in hex').isDisabled()).toBe(true)
    await button('CH2SET').click()
    await choose('Gain', '12')
    await hexOf('CH1SET').toBe('60')
    await screenshot('registers-wier')
    await button('Plot').click()
    await sees('Points (1)')
    await type('Generator frequency', 100)
    await sees('Points (2)')
    await type('Generator frequency', 160)
    await region('Frequency response').getByText('pass', { exact: true }).waitFor()
    await screenshot('checks-response')
    await button('Finish').click()
    await button('Registers').click()
    await button('Write').click()
    await region('Differences').getByText('None.').waitFor()

    await simulate('ADS1292R bridge')
    await button('Plot').click()
    await sees('IN2P on')
    await screenshot('ads1292r')
    await button('Edit registers').click()
    await button('CONFIG1').click()
    await choose('Data rate', '8000 SPS')
    await sees('not 8000: samples will be lost')
    await screenshot('registers-bridge')
    await choose('Data rate', '1000 SPS')
    await button('Write').click()
    await sees('Written, and read back the same.')
    await button('Plot').click()
    await tab('Checks')
    await region('Shorted-input noise').getByRole('button', { name: 'Run' }).click()
    await region('Shorted-input noise').getByText('pass', { exact: true }).waitFor()
    await sees('1000 samples/s, gain 4 and 6')
    await screenshot('checks')
    await button('Registers').click()
    await button('Reset chip').click()
    await hexOf('CONFIG2').toBe('80')
    await sees('These are the values read back from the chip.')

    await simulate('ProtoCentral ADS1292R')
    await button('Plot').click()
    await page.getByRole('definition').getByText('current library').waitFor()
    await screenshot('protocentral')
  })
})
