import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { newWier, openRadio } from '../support/ble/radio'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

describeWith(['chromium', 'socat'], 'Bluetooth in the window', () => {
  it('scans, streams a WiER through the real noble, browses its GATT table and takes a range measurement', async () => {
    const { wier, controls } = newWier({ distance: 10.3 })
    const { page, button, tab, choose, sees, saved, screenshot } = await openWindow({
      env: (await openRadio(wier)).env,
    })
    const tile = (name: string) => () => page.getByRole('group', { name }).innerText()
    await button('Connect to…').click()
    await choose('Device', 'WiER monitor')
    await button('Scan').click()
    await page.getByRole('button', { name: /WiER monitor.*-\d+ dBm.*WiER.*c0:ff:ee:00:00:05/ }).click()
    await screenshot('ble-scan')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await sees('220615-C')
    await page.getByLabel('Place or distance').fill('+10 m, <door> shut')
    await button('Measure 15 s').dblclick()
    await sees(/\d+ s left: .*shut/)

    controls.contactLost = true
    await expect.poll(tile('Contact')).toContain('Lost')
    controls.contactLost = false

    await tab('GATT')
    await button('Subscribe to Battery Level').click()
    await expect.poll(() => button('Subscribe to Battery Level').getAttribute('aria-pressed')).toBe('false')
    controls.battery = 41
    await button('Read Battery Level').click()
    await expect.poll(tile('Battery')).toContain('41')
    await page.getByLabel('Value for WiER configuration').fill('86')
    await button('Write WiER configuration').click()
    await sees('Sent 86')
    await sees('0x86: 500 Hz, gain 1')
    await choose('Gain', '12')
    await sees('0x9a: 500 Hz, gain 12')

    await tab('Link')
    await page.getByRole('cell', { name: '+10 m, <door> shut' }).waitFor()
    await screenshot('wier')
    const csv = readFileSync(await saved(() => button('Save CSV').click()), 'utf8')
    expect(csv).toMatch(/^label,seconds,rate,rssiMean.*\n"'\+10 m, <door> shut",15,500,-\d\d/)
    await button('Stop streaming').click()
    await expect.poll(() => wier.config.streaming).toBe(false)
    await button('Show the registers').click()
    await sees('CH2SET')
  })

  it('opens on the GATT browser for any other peripheral', async () => {
    const { page, button, choose, sees, screenshot } = await openWindow()
    await button('Connect to…').click()
    await choose('Device', 'Any BLE peripheral')
    await choose('Through', 'Simulator')
    await page.getByRole('dialog').getByRole('button', { name: 'Connect' }).click()
    await button('Read Manufacturer Name').click()
    await sees('42 43 4e 64 65 76 69 63 65 73')
    await screenshot('gatt')
  })
})
