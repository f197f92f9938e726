import axe from 'axe-core'
import type { Page } from 'playwright-core'

/** Runs in the page. */
async function findViolations({ within, onlyContrast }: { within: string; onlyContrast: boolean }) {
  const { violations } = await (window as unknown as { axe: typeof axe }).axe.run(within, {
    resultTypes: ['violations'],
    preload: false,
    selectors: false,
    ...(onlyContrast && { runOnly: ['color-contrast'] }),
  })
  const { theme } = document.documentElement.dataset
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}, ${theme}: ${html.slice(0, 160)} ${failureSummary}`),
  )
}

/** What axe-core finds within a selector: by all its default rules in this theme, and for contrast in the other, which stays. */
export async function accessibilityFaults(page: Page, within: string) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  const faults = await page.evaluate(findViolations, { within, onlyContrast: false })
  const other = (await page.locator('html').getAttribute('data-theme')) === 'dark' ? 'light' : 'dark'
  await page.emulateMedia({ colorScheme: other })
  await page.locator(`html[data-theme=${other}]`).waitFor()
  return [...faults, ...(await page.evaluate(findViolations, { within, onlyContrast: true }))]
}
