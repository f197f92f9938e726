import type { Page } from 'playwright-core'
import { expect, it } from 'vitest'
import { accessibilityFaults } from '../support/accessibility'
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
    const cramped = [...document.querySelectorAll('[role=tabpanel], main, header')].filter(
      (panel) => panel.scrollWidth > panel.clientWidth + 1,
    )
    return [...controls.filter((control) => !named(control) || !reachable(control)), ...cramped].map((element) =>
      element.outerHTML.slice(0, 160),
    )
  })

/** The buttons that open a dialog or a menu. */
const OPENERS = [
  /^Connect$/,
  /^Export…$/,
  /^Help$/,
  /^Reset the workspace$/,
  /^Lane menu of /,
  /^Paste…$/,
  /^Code…$/,
  /^New alarm$/,
  /^New log$/,
  /^New computed channel$/,
  /struct…$/,
  /^SpO2 curve…$/,
  /^Glucose fit…$/,
]

describeWith(['chromium'], 'every panel', () => {
  it('opens for every simulated device, fits 1280x720, and passes axe-core in both themes', async () => {
    const { page, button, tab, screenshot, open, pick } = await openWindow()
    const devices = await page
      .getByRole('button', { name: /^Simulate / })
      .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))
    const tools = (await page.locator('.tools button').allInnerTexts()).slice(1)
    const seen = new Set<string>()
    expect(devices.length).toBeGreaterThan(10)
    expect(tools).toEqual(expect.arrayContaining(['Pressure', 'Registers']))

    const unopened = new Set(OPENERS)
    async function check(name: string, within: string) {
      await expect.poll(() => faults(page), { message: name }).toEqual([])
      expect.soft(await accessibilityFaults(page, within), name).toEqual([])
      await screenshot(`panel-${name.replace(/\W+/g, '-')}`)
    }
    async function checkTabs(name: string, within: string) {
      await check(name, within)
      const tabs = within === 'html' ? [] : await page.locator(within).getByRole('tab').allInnerTexts()
      for (const title of tabs.slice(1)) {
        await page.locator(within).getByRole('tab', { name: title, exact: true }).click()
        await check(`${name} ${title}`, within)
      }
    }
    /** With its own tabs, and the dialogs that it opens. */
    async function inspect(name: string, within: string) {
      const names = await page
        .locator(`${within} button:enabled`)
        .evaluateAll((all) => all.map((button) => button.ariaLabel ?? button.textContent.trim()))
      for (const opener of [...unopened].filter((pattern) => names.some((text) => pattern.test(text)))) {
        unopened.delete(opener)
        await button(opener).first().click()
        await page.getByRole('dialog').waitFor()
        await checkTabs(opener.source, ':is(dialog, [role=dialog])')
        await page.keyboard.press('Escape')
        await page.getByRole('dialog').waitFor({ state: 'detached' })
      }
      await checkTabs(name, within)
    }

    await inspect('Start', 'html')
    for (const device of devices) {
      await button(device).click()
      await page.getByRole('tab', { name: 'Source' }).waitFor()
      if (!/EEPROM|HL168Y|Any BLE/.test(device)) await page.getByRole('tab', { name: 'Channel' }).waitFor()
      for (const name of await page.getByRole('tab').allInnerTexts()) {
        if (seen.has(name)) continue
        seen.add(name)
        await tab(name)
        await inspect(name, `[role=tabpanel][aria-label="${name}"]`)
      }
      if (/Pressure/.test(device)) await inspect('Plot', 'html')
      for (const tool of /Pressure/.test(device) ? tools : []) {
        await page.locator('.tools').getByRole('button', { name: tool }).click()
        await inspect(tool, 'main')
      }
      await page.locator('.tools button').first().click()
      await tab('Source')
      await button('Disconnect').press('Enter')
      await button('Clear the bench').press('Enter')
    }
    expect([...seen]).toEqual(expect.arrayContaining(['Source', 'Channel', 'Traffic', 'GATT']))

    await open('tests/fixtures/tables/watch.csv')
    await button('Check the layout…').waitFor()
    unopened.add(/^Check the layout…$/)
    await pick(['tests/fixtures/recording-v1.mcap'], () => button('Compare with…').click())
    await tab('Compare')
    await inspect('File', 'html')
    expect([...unopened]).toEqual([])
  })
})
