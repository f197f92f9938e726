import { dirname, join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { allDevices, deviceById } from '@main/devices/registry'
import { openFile } from '@shared/api/files'
import { session } from '@shared/api/session'
import { Random } from '@shared/util/random'
import { openWorkbench } from '../../support/workbench'
import { later, tempFile, tempFolder } from '../../support/clean-up'
import { cliJson, startCli } from '../../support/cli'
import { openPty } from '../../support/pty'
import { describeWith } from '../../support/suites'
import { atWrongBaud } from '../../support/uart'

// These share their decoder with `board`, and have stronger marks than the two described boards that stay.
const ALIKE = ['ads1292r-kit', 'healthypi', 'olimex', 'thinkgear']
const SERIAL = allDevices.filter(({ id, baudRate }) => baudRate !== null && !ALIKE.includes(id)).map(({ id }) => id)
const ADVICE = /nothing decodes as .* The likely cause is a wrong baud rate/

/** A bench whose device sends what `send` gives, fifty times a second, whatever it is told. */
async function benchWith(id: string, send: (tick: number) => Uint8Array) {
  let ticks = 0
  const spy = vi.spyOn(deviceById(id), 'createSimulator').mockImplementation(({ wire }) => ({
    advance: () => ticks++ % 2 === 0 && wire.send(send(ticks >> 1)),
  }))
  later(() => spy.mockRestore())
  const bench = openWorkbench()
  await bench.simulate(id)
  return { ...bench, warnings: () => bench.latest(session).sources[0].link.warnings.join() }
}

async function ownBytes(id: string) {
  const { bench, simulate, clock } = openWorkbench()
  const bytes: number[] = []
  bench.live.onEntry.add((entry) => entry.kind === 'bytes' && entry.direction === 'rx' && bytes.push(...entry.bytes))
  await simulate(id)
  await clock.advance(4)
  return (tick: number) => Uint8Array.from({ length: 24 }, (_, at) => bytes[(24 * tick + at) % bytes.length])
}

it.each(SERIAL)('%s says within 3 s that noise, zeros or a wrong baud rate do not decode', async (id) => {
  const [own, random] = [await ownBytes(id), new Random(1)]
  const streams = {
    noise: () => Uint8Array.from({ length: 24 }, () => random.below(256)),
    zeros: () => new Uint8Array(24),
    ...Object.fromEntries([1 / 12, 1 / 2, 2, 12].map((ratio) => [ratio, (tick) => atWrongBaud(own(tick), ratio)])),
  }
  const silent: string[] = []
  for (const [name, send] of Object.entries(streams)) {
    const { clock, warnings, close, bench } = await benchWith(id, send)
    await clock.advance(2.9)
    if (!ADVICE.test(warnings())) silent.push(`${name} ${JSON.stringify(bench.live.session.sources.get('s1').counts)}`)
    await close()
  }
  expect(silent).toEqual([])
})

it.each(allDevices.map(({ id }) => id))('%s says nothing of the kind while it works', async (id) => {
  const { bench, simulate, clock } = openWorkbench()
  const source = bench.live.source(await simulate(id))
  for (let step = 0; step < 40; step++) expect(await clock.advance(0.5).then(() => source.undecoded)).toBe(false)
})

it('takes the warning back once lines decode, and gives none for chatter between slow readings', async () => {
  const text = (line: string) => new Uint8Array(Buffer.from(line))
  const { clock, warnings, latest } = await benchWith('text', (tick) => {
    if (tick < 150) return new Uint8Array(10).fill(0xf8)
    if (tick < 250 || tick % 500 === 0) return text('\nt:21\n')
    return text(tick % 500 === 20 ? 'Going to sleep until the next reading is due, which is in ten seconds\n' : '')
  })
  await clock.advance(2.9)
  expect(warnings()).toMatch(ADVICE)
  expect(latest(session).sources[0].undecoded).toBe(true)
  await clock.advance(3)
  for (let second = 0; second < 20; second++) expect(await clock.advance(1).then(warnings)).toBe('')
})

it('asks for println, and offers no other baud rate, where text has no line ends', async () => {
  const { clock, warnings, latest } = await benchWith('text', (tick) => Buffer.from(`millis:${20 * tick},ecg:500`))
  for (const seconds of [3, 10]) {
    await clock.advance(seconds)
    expect(warnings()).toMatch(/but they are text with no line ends: end each line with println\.$/)
    expect(latest(session).sources[0].link.undecodedWarning).toBeNull()
    expect(latest(session).sources[0].undecoded).toBe(false)
  }
})

it('marks the source of a file whose bytes give nothing', async () => {
  const path = tempFile('a.bin', new Uint8Array(500).fill(0xf8))
  const { call, latest } = openWorkbench(dirname(path))
  await call(openFile, { path, options: { device: 'olimex' } })
  expect(latest(session).sources[0].undecoded).toBe(true)
})

it('says after 5 s that a board has sent nothing, until it does', async () => {
  const { clock, warnings } = await benchWith('text', (tick) => Buffer.from(tick < 400 ? '' : 't:21\n'))
  expect(await clock.advance(4).then(warnings)).toBe('')
  expect(await clock.advance(2).then(warnings)).toMatch(/has sent nothing\. Check/)
  expect(await clock.advance(3).then(warnings)).toBe('')
})

it.each(['bgapi', 'eeprom', 'hl168y', 'stm32-ecg'])('%s may be silent', async (id) => {
  const { clock, warnings } = await benchWith(id, () => new Uint8Array(0))
  expect(await clock.advance(7).then(warnings)).toBe('')
})

it('says the same of a file', async () => {
  const path = tempFile('capture.bin', new Uint8Array(500).fill(0xf8))
  expect((await cliJson('info', path, '--device', 'protocentral')).warnings.join()).toMatch(ADVICE)
})

describeWith(['socat'], 'record', () => {
  it('says so while it runs, once, with the baud rate in use', async () => {
    const board = await openPty()
    const run = startCli([
      'record',
      '--device',
      'cuff',
      '--port',
      board.path,
      '--baud',
      '9600',
      '--out',
      join(tempFolder(), 'a.mcap'),
    ])
    const timer = setInterval(() => board.write([0xf8, 0x80, 0x00, 0x78]), 20)
    later(() => clearInterval(timer))
    await run.printed(/nothing decodes/)
    expect((await run.stop()).stderr.match(/.*nothing decodes.*/g)).toEqual([
      expect.stringContaining('baud rate (9600)'),
    ])
  })
})

it('says "almost" where a few samples came of the bytes', async () => {
  const stuck = tempFile('stuck.txt', `TX 83\n${`${'80 51 40 '.repeat(6)}00 01\n`.repeat(30)}`)
  const { warnings, channels } = await cliJson('info', stuck, '--device', 'wier')
  expect([channels[0].samples - channels[0].lostSamples, warnings.join()]).toEqual([
    3,
    expect.stringMatching(/but almost nothing decodes/),
  ])
})

it('quotes a sketch that has gone over to words, and does not blame the baud rate', async () => {
  const { clock, warnings } = await benchWith('text', (tick) => Buffer.from(tick < 100 ? '512\n' : 'No finger?\r\n'))
  await clock.advance(7)
  expect(warnings()).toBe('Bytes arrive from simulator, but they are words with no values, such as "No finger?".')
})

it.each([0, 100])(
  'says that the leads are off where "!" follows %d values, and does not blame the baud rate',
  async (count) => {
    const { clock, warnings } = await benchWith('text', (tick) => Buffer.from(tick < count ? '512\n' : '!\r\n'))
    await clock.advance(7)
    expect(warnings()).toBe('Bytes arrive from simulator, but they are only "!", which says that the leads are off.')
  },
)
