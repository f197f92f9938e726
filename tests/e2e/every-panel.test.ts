import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { describeWith } from '../support/suites'
import { openWindow } from '../support/window'

/** Controls with no name or out of the keyboard's reach, and panels that are wider than their room. */
const faults = (page: Page) =>
  page.evaluate(() => {
    const controls = [...document.querySelectorAll<HTMLInputElement>('button, input, select, textarea')].filter(
      (control) => control.checkVisibility(),
    )
    const named = (control) =>
      control.labels?.length || control.ariaLabel || (control.tagName === 'BUTTON' && control.textContent.trim())
    const reachable = (control) =>
      control.tabIndex >= 0 || control.closest('[role=tablist], [role=grid], [role=group], table')
    const cramped = [...document.querySelectorAll('[role=tabpanel], main')].filter(
      (panel) => panel.scrollWidth > panel.clientWidth + 1,
    )
    return [...controls.filter((control) => !named(control) || !reachable(control)), ...cramped].map((element) =>
      element.outerHTML.slice(0, 160),
    )
  })

describeWith(['chromium'], 'every panel', () => {
  it('opens for every simulated device, fits 1280x720, and has labelled controls', async () => {
    const { page, button, tab, screenshot } = await openWindow()
    const devices = await page
      .getByRole('button', { name: /^Simulate / })
      .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))
    const tools = (await page.locator('.tools button').allInnerTexts()).slice(1)
    const seen = new Set<string>()
    expect(devices.length).toBeGreaterThan(10)
    expect(tools).toEqual(expect.arrayContaining(['Pressure', 'Registers']))

    async function inspect(name: string) {
      await expect.poll(() => faults(page), { message: name }).toEqual([])
      await screenshot(`panel-${name.replace(/\W+/g, '-')}`)
    }
    for (const device of devices) {
      await button(device).click()
      await page.getByRole('tab', { name: 'Source' }).waitFor()
      if (!/EEPROM|HL168Y|Any BLE/.test(device)) await page.getByRole('tab', { name: 'Channel' }).waitFor()
      for (const name of await page.getByRole('tab').allInnerTexts()) {
        if (seen.has(name)) continue
        seen.add(name)
        await tab(name)
        await inspect(name)
      }
      for (const tool of /Pressure/.test(device) ? tools : []) {
        await page.locator('.tools').getByRole('button', { name: tool }).click()
        await inspect(tool)
      }
      await page.locator('.tools button').first().click()
      await tab('Source')
      await button('Disconnect').press('Enter')
      await button('Clear the bench').press('Enter')
    }
    expect([...seen]).toEqual(expect.arrayContaining(['Source', 'Channel', 'Traffic', 'GATT']))
  })
})
