import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import * as avr from 'avr8js'
import { findTool, packagesOf } from '../../scripts/system-tools.js'

export const CPU_HZ = 16_000_000
const FLASH_BYTES = 32_768
const SRAM_BYTES = 2048

// The Arduino IDE's flags for an Uno, so that the code which is timed here is the code which is flashed.
const FLAGS = `-mmcu=atmega328p -DF_CPU=${CPU_HZ}L -DARDUINO=10819 -DARDUINO_AVR_UNO -DARDUINO_ARCH_AVR
  -Os -flto -ffunction-sections -fdata-sections`.split(/\s+/)
const CPP_FLAGS = ['-std=gnu++11', '-fpermissive', '-fno-exceptions', '-fno-threadsafe-statics']

// The part of the core that our sketches need. All of it takes three times as long to compile.
const CORE_C = ['wiring.c', 'wiring_digital.c', 'wiring_analog.c', 'WInterrupts.c', 'hooks.c']
const CORE_CPP = ['main.cpp', 'HardwareSerial.cpp', 'HardwareSerial0.cpp', 'Print.cpp', 'abi.cpp']

const compiled = new Map<string, Uint16Array>()

/**
 * Compiles NAME/NAME.ino and the .cpp files beside it for an Uno; a warning in them is an error.
 * The IDE's generated prototypes are not added: a sketch declares each function before its use.
 */
export function compileSketch(folder: string, defines: string[] = []): Uint16Array {
  const key = [resolve(folder), ...defines].join(' ')
  const known = compiled.get(key)
  if (known) return known
  const arduino = findTool('avr')
  if (!arduino) throw new Error(`Compiling a sketch needs ${packagesOf('avr')}`)
  const [core, spi] = [join(arduino, 'cores/arduino'), join(arduino, 'libraries/SPI/src')]
  const includes = [core, spi, join(arduino, 'variants/standard')].flatMap((path) => ['-I', path])
  const sketchFiles = (ending: RegExp) =>
    readdirSync(folder)
      .filter((name) => ending.test(name))
      .map((name) => resolve(folder, name))
  const uses = (word: string) => sketchFiles(/\.(ino|cpp|h)$/).some((path) => readFileSync(path, 'utf8').includes(word))

  const work = mkdtempSync(join(tmpdir(), 'vitalbench-avr-'))
  const run = (program: string, ...parts: (string | string[])[]) =>
    execFileSync(program, parts.flat(), { cwd: work, stdio: 'pipe' })
  try {
    const inCore = (names: string[]) => names.map((name) => join(core, name))
    const coreCpp = CORE_CPP.filter((name) => name === 'main.cpp' || uses('Serial.'))
    run('avr-gcc', '-c', '-w', FLAGS, includes, '-std=gnu11', inCore(CORE_C))
    run('avr-g++', '-c', '-w', FLAGS, includes, CPP_FLAGS, inCore(coreCpp), uses('SPI.h') ? join(spi, 'SPI.cpp') : [])
    // As in the IDE, the core is an archive, so that its interrupt handlers come in only where they are used.
    run('avr-gcc-ar', 'rcs', 'core.a', readdirSync(work))
    const own = ['-Wall', '-Wextra', '-Werror', '-include', 'Arduino.h', ...defines.map((name) => `-D${name}`)]
    const sources = ['-x', 'c++', resolve(folder, `${basename(folder)}.ino`), ...sketchFiles(/\.cpp$/), '-x', 'none']
    run('avr-g++', FLAGS, includes, CPP_FLAGS, own, sources, 'core.a', '-Wl,--gc-sections', '-lm', '-o', 'sketch.elf')
    run('avr-objcopy', '-O', 'binary', '-R', '.eeprom', 'sketch.elf', 'sketch.bin')
    const flash = new Uint8Array(FLASH_BYTES)
    flash.set(readFileSync(join(work, 'sketch.bin')))
    const program = new Uint16Array(flash.buffer)
    compiled.set(key, program)
    return program
  } finally {
    rmSync(work, { recursive: true, force: true })
  }
}

/** An ATmega328P at 16 MHz, run cycle by cycle. Pins have the Uno's numbers, 0 to 19. */
export class Uno {
  readonly cpu: avr.CPU
  readonly portB: avr.AVRIOPort
  readonly portC: avr.AVRIOPort
  readonly portD: avr.AVRIOPort
  readonly timers: avr.AVRTimer[]
  readonly usart: avr.AVRUSART
  readonly spi: avr.AVRSPI
  private printed: number[] = []
  private readonly toSend: number[] = []

  constructor(program: Uint16Array) {
    const cpu = (this.cpu = new avr.CPU(program, SRAM_BYTES))
    this.portB = new avr.AVRIOPort(cpu, avr.portBConfig)
    this.portC = new avr.AVRIOPort(cpu, avr.portCConfig)
    this.portD = new avr.AVRIOPort(cpu, avr.portDConfig)
    this.timers = [avr.timer0Config, avr.timer1Config, avr.timer2Config].map((config) => new avr.AVRTimer(cpu, config))
    this.spi = new avr.AVRSPI(cpu, avr.spiConfig, CPU_HZ)
    this.usart = new avr.AVRUSART(cpu, avr.usart0Config, CPU_HZ)
    this.usart.onByteTransmit = (byte) => this.printed.push(byte)
    this.usart.onRxComplete = () => this.sendNext()
  }

  get seconds(): number {
    return this.cpu.cycles / CPU_HZ
  }

  /** The port of a pin, and its bit there. */
  pin(pin: number): [avr.AVRIOPort, number] {
    return pin < 8 ? [this.portD, pin] : pin < 14 ? [this.portB, pin - 8] : [this.portC, pin - 14]
  }

  setPin(pin: number, high: boolean): void {
    const [port, bit] = this.pin(pin)
    port.setPin(bit, high)
  }

  pinState(pin: number): avr.PinState {
    const [port, bit] = this.pin(pin)
    return port.pinState(bit)
  }

  /** Queues bytes for the sketch's serial input, at its baud rate. The sketch must have opened its port. */
  send(bytes: Uint8Array | string): void {
    this.toSend.push(...Buffer.from(bytes))
    this.sendNext()
  }

  /** What the sketch has printed since the last call. */
  takeOutput(): Uint8Array {
    const bytes = Uint8Array.from(this.printed)
    this.printed = []
    return bytes
  }

  runToCycle(cycle: number): void {
    const { cpu } = this
    const { avrInstruction } = avr
    while (cpu.cycles < cycle) {
      avrInstruction(cpu)
      cpu.tick()
    }
  }

  run(seconds: number): void {
    this.runToCycle(this.cpu.cycles + seconds * CPU_HZ)
  }

  private sendNext(): void {
    if (this.toSend.length > 0 && this.usart.writeByte(this.toSend[0])) this.toSend.shift()
  }
}
