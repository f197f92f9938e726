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
const DEVICE_OPENERS = [/^New computed channel$/, /^SpO2 curve…$/, /^Glucose fit…$/]
const TOOL_OPENERS = [
  /^Connect$/,
  /^Export…$/,
  /^Help$/,
  /^Reset the workspace$/,
  /^Lane menu of /,
  /^Paste…$/,
  /^Code…$/,
  /^New alarm$/,
  /^New log$/,
  /^Paste a C struct…$/,
  /^Check the layout…$/,
]

/** Checks parts of the window, and notes which of the dialogs it has yet to open. */
function inspector({ page, button, screenshot }: Awaited<ReturnType<typeof openWindow>>, openers: RegExp[]) {
  const unopened = new Set(openers)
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
  return { inspect, unopened }
}

describeWith(['chromium'], 'every panel fits 1280x720, and passes axe-core in both themes', () => {
  it('for every simulated device', async () => {
    const window = await openWindow()
    const { page, button, tab } = window
    const { inspect, unopened } = inspector(window, DEVICE_OPENERS)
    const devices = await page
      .getByRole('button', { name: /^Simulate / })
      .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))
    const seen = new Set<string>()
    expect(devices.length).toBeGreaterThan(10)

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
      await tab('Source')
      await button('Disconnect').press('Enter')
      await button('Clear the bench').press('Enter')
    }
    expect([...seen]).toEqual(expect.arrayContaining(['Source', 'Channel', 'Traffic', 'GATT']))
    expect([...unopened]).toEqual([])
  })

  it('for the start, every tool, and a file beside its reference', async () => {
    const window = await openWindow()
    const { page, button, tab, open, pick } = window
    const { inspect, unopened } = inspector(window, TOOL_OPENERS)
    const tools = (await page.locator('.tools button').allInnerTexts()).slice(1)
    expect(tools).toEqual(expect.arrayContaining(['Pressure', 'Registers']))
    await inspect('Start', 'html')

    await button(/^Simulate Pressure/).click()
    await page.getByRole('tab', { name: 'Channel' }).waitFor()
    for (const tool of tools) {
      await page.locator('.tools').getByRole('button', { name: tool }).click()
      await inspect(tool, 'main')
    }

    await open('tests/fixtures/tables/watch.csv')
    await button('Check the layout…').waitFor()
    await pick(['tests/fixtures/tables/watch-comma.csv'], () => button('Compare with…').click())
    await tab('Compare')
    await inspect('File', 'html')
    expect([...unopened]).toEqual([])
  })
})
