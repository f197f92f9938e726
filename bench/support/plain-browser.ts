import { once } from 'node:events'
import { WebSocket } from 'ws'
import { findTool } from '../../scripts/system-tools.js'
import { later, tempFolder } from '../../tests/support/clean-up'
import { startProcess } from '../../tests/support/cli'
import { CHROMIUM_FLAGS, UNUSED_FEATURES } from '../../tests/support/browser'

/** Chromium without Playwright, which has the browser copy every WebSocket message out to it. */
export async function openPlainPage(url: string, screen: { width: number; height: number }) {
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const quiet = ['--headless', '--no-first-run', '--disable-sync', '--disable-extensions', ...CHROMIUM_FLAGS, ...asRoot]
  const browser = startProcess(findTool('chromium'), [
    ...quiet,
    `--disable-features=${UNUSED_FEATURES.join()}`,
    `--window-size=${screen.width},${screen.height}`,
    '--remote-debugging-port=0',
    `--user-data-dir=${tempFolder()}`,
    'about:blank',
  ])
  await browser.printed(/DevTools listening on \S+\n/)
  const socket = new WebSocket(/ws:\S+/.exec(browser.output.stderr)[0])
  await once(socket, 'open')
  const waiting = new Map()
  socket.on('message', (text) => {
    const { id, result } = JSON.parse(String(text))
    waiting.get(id)?.(result)
  })
  const send = (method: string, params = {}, sessionId?: string) =>
    new Promise<Record<string, never>>((resolve) => {
      const id = waiting.size + 1
      waiting.set(id, resolve)
      socket.send(JSON.stringify({ id, method, params, sessionId }))
    })
  later(() => Promise.race([send('Browser.close'), browser.exited]).then(() => browser.exited))

  const { targetId } = await send('Target.createTarget', { url: 'about:blank' })
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true })
  await send('Emulation.setDeviceMetricsOverride', { ...screen, deviceScaleFactor: 1, mobile: false }, sessionId)
  await send('Page.navigate', { url }, sessionId)
  async function evaluate<Argument, Result>(
    script: (argument: Argument) => Promise<Result>,
    argument: Argument,
  ): Promise<Result> {
    const expression = `(${script})(${JSON.stringify(argument)})`
    const { result, exceptionDetails } = await send(
      'Runtime.evaluate',
      { expression, awaitPromise: true, returnByValue: true },
      sessionId,
    )
    if (exceptionDetails) throw new Error(JSON.stringify(exceptionDetails))
    return result['value']
  }
  /** The processor seconds that all of the browser's processes have used. */
  async function processorSeconds(): Promise<number> {
    const processes: { cpuTime: number }[] = (await send('SystemInfo.getProcessInfo')).processInfo
    return processes.reduce((total, { cpuTime }) => total + cpuTime, 0)
  }
  return { evaluate, processorSeconds }
}
