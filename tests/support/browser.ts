import { type Browser, chromium } from 'playwright-core'
import { findTool } from '../../scripts/system-tools.js'
import { afterFile, later } from './clean-up'

export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
]

export const UNUSED_FEATURES = [
  // Chromium loads its own toolbar and pop-ups as pages for each window, even with no screen.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
  // Playwright turns these off with the same flag, and the last such flag counts.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
]

const VIEWPORT = { width: 1280, height: 720 }
const FRAME_MS = 200

const launch = (...flags: string[]) =>
  chromium.launch({ executablePath: findTool('chromium'), args: [...CHROMIUM_FLAGS, ...flags] })

/** A page at the full frame rate, in a browser of its own: for benchmarks. */
export async function openBrowserPage() {
  const browser = await launch()
  later(() => browser.close())
  return browser.newPage({ viewport: VIEWPORT })
}

let shared: Promise<Browser> | undefined

/** A page with empty storage, in the browser of this test file. It draws few frames, as each is drawn in software. */
export async function openTestPage() {
  if (!shared) {
    const launching = (shared = launch(`--disable-features=${UNUSED_FEATURES.join()}`))
    afterFile(async () => {
      shared = undefined
      await (await launching).close()
    })
  }
  const page = await (await shared).newPage({ viewport: VIEWPORT })
  later(() => page.close())
  await page.addInitScript(spaceFrames, FRAME_MS)
  return page
}

/** Runs in the page. Playwright's own waits use another copy of these functions. */
function spaceFrames(frameMs: number) {
  window.requestAnimationFrame = (draw) =>
    window.setTimeout(() => draw(performance.now()), frameMs - (performance.now() % frameMs))
  window.cancelAnimationFrame = (id) => clearTimeout(id)
}
