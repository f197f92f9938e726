import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, it } from 'vitest'
import { later, tempFolder } from '../../support/clean-up'
import { startCli } from '../../support/cli'
import { standIns } from '../../support/programs'
import { until } from '../../support/wait'

const NO_PROXY = Object.fromEntries(
  ['http_proxy', 'https_proxy', 'no_proxy', 'npm_config_proxy', 'npm_config_https_proxy'].flatMap((name) =>
    [name, name.toUpperCase()].map((spelling) => [spelling, undefined]),
  ),
)

/** Starts `vitalbench` on a desktop whose Electron, if it has one, is this shell script. */
function startOnDesktop(electron: string | null, env = {}) {
  const programs = standIns({ 'xdg-open': 'echo "$1" >> $NOTES', ...(electron === null ? {} : { electron }) })
  const dataFolder = tempFolder()
  const run = startCli(['--data-dir', dataFolder], {
    ...NO_PROXY,
    DISPLAY: ':77',
    PATH: programs.PATH,
    ELECTRON_OVERRIDE_DIST_PATH: programs.folder,
    electron_config_cache: tempFolder(),
    ...env,
  })
  return { ...run, ...programs, dataFolder }
}

/** Checks that the workbench is served and a browser opened on it. Gives what was said. */
async function fallback(run) {
  await run.printed(/^http.*\n/)
  const url = run.output.stdout.trim()
  expect(await (await fetch(url)).text()).toContain('<div id="app">')
  await expect.poll(run.notes).toContain(url)
  const { code, stderr } = await run.stop()
  expect(code).toBe(0)
  return stderr
}

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  later(() => {
    server.closeAllConnections()
    server.close()
  })
  return `http://127.0.0.1:${server.address().port}/`
}

describe.skipIf(process.platform !== 'linux')('starting on a desktop', () => {
  it.each([
    [
      '[1:1220/101010.1:FATAL:setuid_sandbox_host.cc(163)] The SUID sandbox helper binary was found, but is not configured correctly.',
      /cannot set up its sandbox.*sudo chown root:root ".*chrome-sandbox" && sudo chmod 4755/,
    ],
    [
      '[1:FATAL:electron_main_delegate.cc(290)] Running as root without --no-sandbox is not supported.',
      /does not run as root.*ordinary user/,
    ],
    [
      'electron: error while loading shared libraries: libnss3.so: cannot open shared object file',
      /lacks the system library libnss3\.so.*apt-get install/,
    ],
    ['[1:ERROR:ozone_platform_x11.cc(245)] Missing X server or DISPLAY', /cannot reach the display ":77"/],
    [
      '[1:FATAL:gpu_data_manager.cc(415)] GPU process is not usable.',
      /Electron failed \(SIGTRAP\), saying "GPU process is not usable\.".*electron\.log/,
    ],
  ])('names the cause and the cure, and opens a browser, when Electron aborts with: %s', async (last, advice) => {
    expect(await fallback(startOnDesktop(`echo '${last}' >&2; ulimit -c 0; kill -TRAP $$`))).toMatch(advice)
  })

  it('opens a browser when Electron ends at once with no window, and tells doctor', async () => {
    const run = startOnDesktop('exit 0')
    expect(await fallback(run)).toMatch(/Electron/)
    const env = { ELECTRON_OVERRIDE_DIST_PATH: run.folder, BLUETOOTH_HCI_SOCKET_FORCE_UART: '1' }
    const { stdout } = await startCli(['doctor', '--data-dir', run.dataFolder], env).exited
    expect(stdout).toMatch(/warning +Electron runtime +At the last start: Electron/)
  })

  const WINDOW = `echo "$$ [$ELECTRON_RUN_AS_NODE] $*" > $NOTES; trap 'echo asked to quit >> $NOTES; exit 0' INT TERM
echo 'Vitalbench: the window is open.'; while :; do sleep 0.1; done`

  it('says that the window is open, and passes a request to quit on to it', async () => {
    const run = startOnDesktop(WINDOW, { ELECTRON_RUN_AS_NODE: '1' })
    await run.printed(/The window is open/)
    expect(await run.stop('SIGTERM')).toMatchObject({ code: 0, stdout: '' })
    expect(run.notes()).toMatch(/^\d+ \[\] .*--started-by=.*node\nasked to quit\n$/)
  })

  it('leaves the window open when the terminal is closed', async () => {
    const run = startOnDesktop(WINDOW)
    await run.printed(/The window is open/)
    await run.stop('SIGHUP')
    // Its own process group, which the terminal's signals do not reach.
    process.kill(-parseInt(run.notes()), 'SIGTERM')
    await until(() => run.notes().includes('asked to quit'), 'the window to quit')
  })

  it('says why the runtime could not be downloaded', async () => {
    const mirror = await listen(createServer((_request, response) => response.writeHead(403).end()))
    expect(await fallback(startOnDesktop(null, { ELECTRON_MIRROR: mirror }))).toMatch(
      /^Downloading the Electron runtime.*could not be downloaded \(Response code 403.*HTTPS_PROXY/s,
    )
  })

  it('downloads through the proxy that npm uses', async () => {
    const asked: string[] = []
    const mirror = await listen(createServer((_request, response) => response.writeHead(404).end()))
    const proxy = createServer((request, response) => asked.push(request.url) && response.writeHead(407).end())
    proxy.on('connect', (request, socket) => asked.push(request.url) && socket.end('HTTP/1.1 407 Denied\r\n\r\n'))
    const env = { ELECTRON_MIRROR: mirror, npm_config_https_proxy: await listen(proxy) }
    expect(await fallback(startOnDesktop(null, env))).toMatch(/could not be downloaded \(.*407/)
    expect(asked).toEqual([expect.stringContaining(new URL(mirror).host)])
  })

  it('shows the progress of a slow download, and does not keep the user waiting for it', async () => {
    const mirror = await listen(
      createServer((_request, response) =>
        response.writeHead(200, { 'content-length': 100e6 }).write(Buffer.alloc(20_000)),
      ),
    )
    expect(await fallback(startOnDesktop(null, { ELECTRON_MIRROR: mirror }))).toMatch(
      /20 kB of 100 MB\n.*slow or blocked.*goes on while Vitalbench runs/s,
    )
  })

  it('neither downloads nor opens a browser where there is no display', async () => {
    const mirror = await listen(createServer((_request, response) => response.writeHead(404).end()))
    const run = startOnDesktop(null, { DISPLAY: '', WAYLAND_DISPLAY: '', ELECTRON_MIRROR: mirror })
    await run.printed(/^http.*\n/)
    expect([(await run.stop()).stderr, run.notes()]).toEqual([
      expect.stringMatching(/^There is no display.*ssh -L.*\n$/),
      '',
    ])
  })
})
