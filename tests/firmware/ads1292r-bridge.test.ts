import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { SKETCH_TOP_RATE } from '@shared/protocols/ads1292r/capacity'
import { type CommandName, encodeCommand } from '@shared/protocols/ads1292r/packets'
import { parseHex, toHex } from '@shared/util/bytes'
import { AdsChip } from '../support/ads-chip'
import { compileSketch, CPU_HZ, Uno } from '../support/avr'
import { tempFolder } from '../support/clean-up'
import { decode } from '../support/decode'
import { describeWith } from '../support/suites'

const SKETCH = 'resources/firmware/ads1292r_bridge'
const MILLIVOLTS_PER_COUNT = 2420 / 6 / (2 ** 23 - 1)

const UCSR0A = 0xc0
const UCSR0B = 0xc1
const RECEIVE_COMPLETE = 0x80

/** avr8js forgets a received byte when the transmitter's code writes these registers. The real flag is read-only. */
function keepReceivedBytes({ cpu, usart }: Uno) {
  for (const address of [UCSR0A, UCSR0B]) {
    const write = cpu.writeHooks[address]
    cpu.writeHooks[address] = (...written) => {
      const received = cpu.data[UCSR0A] & RECEIVE_COMPLETE
      const handled = write(...written)
      if (received) cpu.setInterruptFlag(usart['RXC'])
      return handled
    }
  }
}

/** Back to back, through the second receive buffer that the real UART has and avr8js lacks. An overrun throws. */
function sendBuffered({ cpu, usart }: Uno, bytes: Uint8Array) {
  const byteCycles = (10 * CPU_HZ) / usart.baudRate
  const start = cpu.cycles
  let next = 0
  const offer = () => {
    const late = cpu.cycles - start - (next + 1) * byteCycles
    if (late > 2 * byteCycles) throw new Error('The sketch let the UART overrun')
    if (late >= 0 && !(cpu.data[UCSR0A] & RECEIVE_COMPLETE)) usart.writeByte(bytes[next++], true)
    if (next < bytes.length) cpu.addClockEvent(offer, 8)
  }
  offer()
}

function boot(folder = SKETCH, defines: string[] = []) {
  const uno = new Uno(compileSketch(folder, defines))
  const chip = new AdsChip(uno)
  keepReceivedBytes(uno)
  const heard: Uint8Array[] = []
  let tag = 0
  const run = (seconds: number) => {
    uno.run(seconds)
    heard.push(uno.takeOutput())
  }
  const decoded = () => decode('ads1292r', heard)
  const lastState = () => decoded().events.findLast(({ type }) => type === 'state')?.fields
  const send = (bytes: Uint8Array, seconds = 0.003) => {
    sendBuffered(uno, bytes)
    run(seconds)
    return lastState()
  }
  const ask = (name: CommandName, data: number[] = [], seconds?: number) => {
    const answer = send(encodeCommand(name, ++tag, data), seconds)
    expect(answer?.tag).toBe(tag)
    return answer
  }
  run(0.056)
  return { chip, heard, run, send, decoded, lastState, ask }
}

/** The conversions that came through, by their number; NaN for a lost one. */
function stream(rate: number, seconds: number, defines: string[] = []) {
  const bridge = boot(SKETCH, defines)
  bridge.ask('write', [1, Math.log2(rate / 125), 0xe0], 0.008)
  bridge.ask('start', [], seconds)
  bridge.ask('stop', [], 0.02)
  const { values, problems } = bridge.decoded()
  expect([...new Set(problems), ...bridge.chip.violations]).toEqual([])
  return {
    numbers: values.ch1.map((value) => Math.round(value / MILLIVOLTS_PER_COUNT)),
    converted: bridge.chip.conversions,
    values,
  }
}

describeWith(['avr'], 'the compiled bridge sketch, against a chip that enforces its rules', () => {
  it('resets the chip, leaves RDATAC and reports the reset values', () => {
    const { chip, lastState } = boot()
    expect(lastState()).toMatchObject({ result: 'fresh', streaming: false, registers: '73028010000000000000020c' })
    expect(chip.opcodes).toEqual([0x11, 0x20])
    expect(chip.violations).toEqual([])
  })

  it('answers the example in its README, byte for byte', () => {
    const [command, answer] = [
      ...readFileSync(join(SKETCH, 'README.md'), 'utf8').matchAll(/^(?:host|bridge) +(.*)$/gm),
    ].map((line) => parseHex(line[1]))
    const { send, heard } = boot()
    send(command)
    expect(toHex(heard[1])).toBe(toHex(answer))
  })

  it('writes every register and reads it back, whatever the status bits show', () => {
    const { chip, ask } = boot()
    chip.leadOff = 0x15
    const state = ask('write', [1, ...parseHex('84 fb fd 91 65 bf 3f 40 ff 87 03')])
    expect(state).toMatchObject({ tag: 1, result: 'done', registers: '7384fbfd9165bf3f55ff8703' })
    expect(toHex(chip.registers)).toBe('7384fbfd9165bf3f40ff8703')
    expect(chip.violations).toEqual([])
  })

  it('says so when the chip reads back something else', () => {
    const { chip, ask } = boot()
    chip.stuckLow = { 4: 0x10 }
    expect(ask('write', [4, 0x15])).toMatchObject({ result: 'mismatch', registers: '73028010050000000000020c' })
  })

  it('keeps from the chip what would break its rules', () => {
    const { chip, ask } = boot()
    const writes = [
      [0, 0x73],
      [2, 0x20],
      [1, 0x0a],
      [1, 0x07],
      [5, 0x70],
      [9, 0x00],
      [11, 0x0c, 0x00],
      [200, 0x00],
    ]
    expect(writes.map((data) => ask('write', data)?.result)).toEqual(writes.map(() => 'refused'))
    expect(ask('calibrate')?.result).toBe('refused')
    expect(chip.opcodes).toEqual([0x11, 0x20])
    ask('write', [10, 0x83])
    expect(ask('calibrate')?.result).toBe('done')
    expect(chip.opcodes.at(-1)).toBe(0x1a)
  })

  it('obeys no damaged command, and is not thrown by one that is cut short', () => {
    const { chip, send, ask } = boot()
    const write = encodeCommand('write', 9, [1, 0x03])
    expect(send(write.with(5, 0x01))).toMatchObject({ tag: 0, result: 'damaged' })
    send(write.subarray(0, 4), 0.025)
    expect(ask('read')).toMatchObject({ tag: 1, result: 'done' })
    expect(chip.registers[1]).toBe(0x02)
  })

  it.each([125, 1000, SKETCH_TOP_RATE])('streams every conversion at %i samples/s', (rate) => {
    const { numbers, converted, values } = stream(rate, 0.1)
    expect(numbers).toEqual(numbers.map((_, at) => at))
    expect(numbers.length).toBeGreaterThanOrEqual(Math.max(8, converted - 1))
    expect(values.ch2[2]).toBeCloseTo(-3 * MILLIVOLTS_PER_COUNT, 12)
  })

  it.each([
    [8000, []],
    [2000, ['BRIDGE_BAUD=115200']],
  ])('counts exactly the frames that it cannot send at %i samples/s %s', (rate, defines) => {
    const { numbers } = stream(rate, 0.06, defines)
    expect(numbers.filter(Number.isNaN).length).toBeGreaterThan(20)
    expect(numbers.filter(Number.isFinite).length).toBeGreaterThan(20)
    expect(numbers).toEqual(numbers.map((number, at) => (Number.isNaN(number) ? NaN : at)))
  })

  it('takes reads, writes and a reset in mid-stream, and passes on the lead-off bits', () => {
    const { chip, ask, run, decoded } = boot()
    ask('write', [1, ...parseHex('04 e0 10 00 00 00 0f')])
    ask('start', [], 0.01)
    for (let read = 0; read < 8; read++) ask('read', [], 0.00231)
    chip.leadOff = 0b10100
    run(0.005)
    expect(ask('write', [4, 0x60], 0.01)).toMatchObject({ result: 'done', streaming: true })
    expect(ask('reset')).toMatchObject({ streaming: false, registers: '73028010000000001400020c' })
    const { values, events, problems } = decoded()
    expect(events.find(({ type }) => type === 'contact')?.fields?.off).toEqual(['IN2P'])
    // After the write, the count starts again, and gain 12 halves the step.
    expect(values.ch1[values.ch1.lastIndexOf(0) + 4]).toBeCloseTo(2 * MILLIVOLTS_PER_COUNT, 12)
    expect([...problems, ...chip.violations]).toEqual([])
  })

  it('would be caught by the chip model if it broke the rules', () => {
    const folder = join(tempFolder(), 'ads1292r_bridge')
    cpSync(SKETCH, folder, { recursive: true })
    const careless = readFileSync(join(folder, 'chip.cpp'), 'utf8')
      .replace('POWER_UP_MS = 50', 'POWER_UP_MS = 5')
      .replace('DECODE_US = 10', 'DECODE_US = 0')
      .replace('COMMAND_HZ = 500000', 'COMMAND_HZ = 4000000')
      .replace('SPI_MODE1', 'SPI_MODE0')
      .replace('if (streaming) command(SDATAC);', '')
    writeFileSync(join(folder, 'chip.cpp'), careless)
    const { chip, ask } = boot(folder)
    ask('start')
    ask('read')
    for (const rule of [/power-up/, /4 tCLK/, /2 x fCLK/, /CPHA 1/, /no SDATAC/])
      expect(chip.violations.join()).toMatch(rule)
  })
})
