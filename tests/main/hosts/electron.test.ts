import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, it, vi } from 'vitest'
import { WIER } from '@shared/protocols/wier/profile'
import { newWier, openRadio } from '../../support/ble/radio'
import { later, tempFile, tempFolder } from '../../support/clean-up'
import { readAll } from '../../support/decode'
import { electronDouble } from '../../support/electron-double'
import { describeWith } from '../../support/suites'

const SIMULATED = { device: 'text', link: { kind: 'simulator', options: {} } }

const PROCESS_EVENTS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'uncaughtException', 'unhandledRejection']

/** Runs the built main bundle. Gives what it listens for on the process, which the test runner must not keep. */
async function runBundle(double, folder: string, args: string[]) {
  const listeners = {}
  const on = process.on.bind(process)
  vi.spyOn(process, 'on').mockImplementation((event, listener) =>
    PROCESS_EVENTS.includes(event) ? (listeners[event] = listener) && process : on(event, listener),
  )
  later(() => vi.restoreAllMocks())
  vi.resetModules()
  vi.doMock('electron', () => double.module)
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['vitalbench', `--data-dir=${folder}`, ...args])
  await import(resolve('out/main/electron.js'))
  return listeners
}

/** Starts the built main bundle and the built preload script against the double. */
async function launch(...args: string[]) {
  const double = electronDouble()
  const folder = tempFolder()
  const processListeners = await runBundle(double, folder, args)
  await expect
    .poll(() => double.seen.windows[0]?.webContents.mainFrame.url ?? double.seen.errors)
    .toBe('vitalbench://app/')
  const [window] = double.seen.windows
  const close = () => window.emit('close', { preventDefault() {} })
  later(async () => {
    double.answers.button = 1
    close()
    await expect.poll(() => double.seen.exitCode).toBe(0)
  })
  const openPage = () => {
    const { vitalbench: bridge, ...others } = double.loadPage()
    const topics = {}
    bridge.onTopics((update) => Object.assign(topics, update))
    return { bridge, topics, others }
  }
  return { ...double, ...openPage(), folder, window, close, openPage, processListeners }
}

it('opens a sandboxed, isolated window on its own protocol, with a strict content policy', async () => {
  const { seen, window, module, others } = await launch()
  expect(seen.ignoresNoSandbox).toBe(false)
  // So that a second data folder gets an instance of its own.
  expect(seen.lockedProfile).toMatch(/Vitalbench-[0-9a-f]{8}$/)
  expect(window.options.webPreferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })
  expect(others).toEqual({})
  const fetchPage = (url) => seen.protocols.get('vitalbench')({ url })
  const page = await fetchPage('vitalbench://app/')
  expect(await page.text()).toContain('<div id="app">')
  expect(page.headers.get('content-security-policy')).toMatch(/default-src 'none'; script-src 'self';/)
  expect((await fetchPage('vitalbench://app/..%2fmain/cli.js')).status).toBe(404)
  expect((await fetchPage('vitalbench://other/')).status).toBe(404)

  const navigation = { preventDefault: vi.fn() }
  window.webContents.emit('will-navigate', navigation)
  expect(navigation.preventDefault).toHaveBeenCalled()
  expect(window.webContents.openHandler()).toEqual({ action: 'deny' })
  expect(module.session.defaultSession.checkHandler(null, 'media')).toBe(false)
})

it('refuses every operation from another frame, and checks arguments', async () => {
  const { seen, window, invokeAs, bridge } = await launch()
  const stranger = invokeAs({ sender: window.webContents, senderFrame: { url: 'vitalbench://app/' } })
  expect(seen.handlers.size).toBeGreaterThan(2)
  for (const channel of seen.handlers.keys()) expect((await stranger(channel)).message).toMatch(/own page/)
  expect((await bridge.call('marker.put', { time: 'now' })).message).toMatch(/time/)
  expect((await bridge.call('constructor', {})).message).toBe('Unknown command.')
  await expect(bridge.chooseSavePath(7)).rejects.toThrow(/Invalid input/)
})

it('streams topics and typed arrays, and a reloaded page finds the bench as it was', async () => {
  const { bridge, topics, openPage } = await launch()
  await bridge.call('sources.connect', SIMULATED)
  await expect.poll(() => topics.session?.channels[0]?.samples).toBeGreaterThan(20)
  const viewport = { channelIds: ['s1/ecg'], span: 10, end: null, columns: 800, sweep: false, trigger: null }
  expect((await bridge.call('plot.frame', viewport)).value.traces[0].points).toBeInstanceOf(Float64Array)
  const reloaded = openPage()
  await expect.poll(() => reloaded.topics.bench?.connected).toBe(1)
})

it('reads and writes only the paths that the user chose', async () => {
  const { bridge, answers, seen } = await launch()
  const log = tempFile('log.txt', 'a:1\na:2\na:3\n')
  const open = () => bridge.call('files.open', { path: log, options: { device: 'text', rate: 10 } })
  expect((await open()).message).toMatch(/outside/)
  expect(await bridge.adoptFiles([{ name: log }])).toEqual([])
  expect(await bridge.adoptFiles([{ realPath: log }])).toEqual([log])
  expect((await open()).ok).toBe(true)

  const target = join(tempFolder(), 'out.csv')
  expect((await bridge.call('files.export', { path: target })).message).toMatch(/outside/)
  answers.save = target
  await bridge.call('files.export', { path: await bridge.chooseSavePath('out.csv') })
  expect(readFileSync(target, 'utf8')).toBe('time_s,a\n0,1\n0.1,2\n0.2,3\n')

  answers.save = join(tempFolder(), 'page.pdf')
  expect(readFileSync(await bridge.savePdf('<p>x</p>', 'page.pdf'), 'utf8')).toBe('%PDF-double')
  expect(seen.windows[1]).toMatchObject({
    destroyed: true,
    options: { show: false, webPreferences: { javascript: false } },
  })
})

it('opens the file that it was started with, and that of a second instance', async () => {
  const { topics, module } = await launch(tempFile('first.txt', '1\n2\n3\n'))
  await expect.poll(() => topics.session?.file?.name).toBe('first.txt')
  module.app.emit('second-instance', {}, ['vitalbench', '--some-switch', tempFile('second.txt', '1\n2\n3\n')], '/')
  await expect.poll(() => topics.session?.file?.name).toBe('second.txt')
})

it('passes menu choices to the page', async () => {
  const { seen, bridge } = await launch()
  const actions = []
  bridge.onMenu((action) => actions.push(action))
  seen.menu.find(({ label }) => label === '&Bench').submenu[1].click()
  await expect.poll(() => actions).toEqual(['record'])
})

it('neither sleeps nor quits silently while recording, and ends the file when told to quit', async () => {
  const { bridge, seen, answers, close, folder } = await launch()
  await bridge.call('sources.connect', SIMULATED)
  const { value: path } = await bridge.call('recording.start', {})
  expect(seen.blockers.size).toBe(1)
  close()
  await expect.poll(() => seen.questions).toEqual(['Quitting ends the recording.'])
  expect(seen.exitCode).toBeNull()

  answers.button = 1
  await expect.poll(() => close() && seen.exitCode).toBe(0)
  expect((await readAll(path)).session.complete).toBe(true)
  expect(existsSync(join(folder, '.lock'))).toBe(false)
})

it.each(['windows', 'posix', 'SIGTERM'])('finishes the recording unasked at a shutdown by %s', async (how) => {
  const { bridge, seen, shutDownSystem, processListeners } = await launch()
  await bridge.call('sources.connect', SIMULATED)
  const { value: path } = await bridge.call('recording.start', {})
  if (how === 'SIGTERM') processListeners.SIGTERM()
  else expect(shutDownSystem(how)).toBe(true)
  await expect.poll(() => seen.exitCode).toBe(0)
  expect([(await readAll(path)).session.complete, seen.questions]).toEqual([true, []])
})

it('does not hold up a shutdown when it has nothing to finish', async () => {
  expect((await launch()).shutDownSystem('windows')).toBe(false)
})

it('shows an unexpected fault in the window, and goes on', async () => {
  const { topics, seen, processListeners } = await launch()
  vi.spyOn(console, 'error').mockImplementation(() => {})
  processListeners.uncaughtException(new Error('Something broke.'))
  await expect.poll(() => topics.notices).toMatchObject([{ message: 'Something broke.' }])
  expect([seen.errors, seen.exitCode]).toEqual([[], null])
})

it('titles the dialog for a file that the page saves', async () => {
  const { download, folder } = await launch()
  expect(download('range-test.csv')).toEqual({
    title: 'Save range-test.csv',
    defaultPath: join(folder, 'exports', 'range-test.csv'),
  })
})

it.each([
  [[], ['ERR_FAILED']],
  [['--started-by=node'], []],
])('tells of a page that does not load in a dialog, unless a terminal waits for it: %j', async (args, dialogs) => {
  const double = electronDouble()
  double.answers.loadFailure = 'ERR_FAILED'
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {})
  const listeners = await runBundle(double, tempFolder(), args)
  await expect.poll(() => double.seen.exitCode).toBe(1)
  expect([double.seen.errors, printed.mock.calls]).toEqual([dialogs, [['Vitalbench cannot start:', 'ERR_FAILED']]])
  listeners.SIGTERM()
})

describeWith(['socat'], 'Bluetooth under Electron on Linux', () => {
  it.each([
    ['the Node that started it', [`--started-by=${process.execPath}`], 0],
    ['a utility process where there is no Node', [], 1],
  ])('streams through %s', async (_where, args, utilityProcesses) => {
    const { env } = await openRadio(newWier().wier)
    for (const [name, value] of Object.entries({ ...env, PATH: '' })) vi.stubEnv(name, value)
    later(() => vi.unstubAllEnvs())
    const { bridge, topics, seen } = await launch(...args)
    await bridge.call('sources.connect', { device: 'wier', link: { kind: 'ble', options: { target: WIER.name } } })
    await expect.poll(() => topics.session?.channels[0]?.samples).toBeGreaterThan(50)
    expect(seen.utilityProcesses).toBe(utilityProcesses)
  })
})
