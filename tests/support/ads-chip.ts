import { PinState } from 'avr8js'
import { CPU_HZ, type Uno } from './avr'

// A model of the ADS1292R at the pins, written from the datasheet's figures and sharing nothing with src/.
const PINS = { drdy: 2, reset: 4, start: 5, cs: 7 }
const CLOCK_HZ = 512_000
const T_CLK = CPU_HZ / CLOCK_HZ
const T_MOD = 4 * T_CLK
const RESET = [0x73, 0x02, 0x80, 0x10, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x02, 0x0c]
const ONES = [0, 0, 0x80, 0x10, 0, 0, 0, 0, 0, 0x02, 0x01, 0]
const ZEROS = [0, 0x78, 0x04, 0x02, 0, 0, 0, 0xc0, 0xa0, 0, 0x78, 0xf0]
const READ_ONLY = [0xff, 0, 0, 0, 0, 0, 0, 0, 0x1f, 0, 0, 0]
const SETTLING = [4100, 2052, 1028, 516, 260, 132, 68]
const SPCR = 0x4c
// MSTR, CPHA and SPE set; CPOL and DORD clear.
const MODE_MASK = 0x7c
const MODE_1 = 0x54

/** Every breach of a rule is listed in `violations`. Channel 1 counts the conversions, and channel 2 counts down. */
export class AdsChip {
  readonly violations: string[] = []
  readonly opcodes: number[] = []
  registers = [...RESET]
  /** RLD, IN2N, IN2P, IN1N and IN1P, from the top. */
  leadOff = 0
  /** Bits of each register that a write cannot set, as with a damaged chip. */
  stuckLow: Record<number, number> = {}
  conversions = 0
  private continuous = true
  private output: number[] = []
  private access: { write: boolean; address: number; left: number | null } | null = null
  private busyUntil = 4096 * T_MOD
  private busyWith = 'power-up'
  private lastByteEnd = -Infinity
  private commandByteEnd = -Infinity
  private resetFellAt: number | null = null
  private selected = false
  private dueAt = 0

  constructor(private readonly uno: Uno) {
    uno.setPin(PINS.drdy, true)
    uno.portD.addListener(() => this.watchPins())
    uno.spi.onByte = (byte) => {
      const answer = this.exchange(byte)
      uno.cpu.addClockEvent(() => uno.spi.completeTransfer(answer), uno.spi.transferCycles)
    }
  }

  private get now() {
    return this.uno.cpu.cycles
  }

  private require(holds: boolean, rule: string) {
    if (!holds && !this.violations.includes(rule)) this.violations.push(rule)
  }

  private watchPins() {
    const low = (pin: number) => this.uno.pinState(pin) === PinState.Low
    if (this.selected && !low(PINS.cs)) {
      this.require(this.now - this.lastByteEnd >= 3 * T_CLK, 'CS rose within 3 tCLK of the last clock')
      this.require(this.access === null, 'CS rose in the middle of a command')
      this.access = null
    }
    this.selected = low(PINS.cs)
    if (low(PINS.reset)) {
      this.require(this.now >= 4096 * T_MOD, 'reset before the power-up wait was over')
      this.resetFellAt ??= this.now
    } else if (this.resetFellAt !== null) {
      this.require(this.now - this.resetFellAt >= T_MOD, 'the reset pulse is shorter than 1 tMOD')
      this.resetFellAt = null
      this.reset(18 * T_CLK)
    }
  }

  private reset(cycles: number) {
    this.registers = RESET.with(0, this.registers[0])
    this.continuous = true
    this.uno.cpu.clearClockEvent(this.convert)
    this.busyUntil = this.now + cycles
    this.busyWith = 'reset'
  }

  private exchange(byte: number): number {
    const { spi, cpu } = this.uno
    const end = (this.lastByteEnd = this.now + spi.transferCycles)
    this.require(this.selected, 'a byte was clocked with CS high')
    this.require((cpu.data[SPCR] & MODE_MASK) === MODE_1, 'not CPOL 0, CPHA 1, MSB first')
    this.require(this.now >= this.busyUntil, `a byte was clocked during ${this.busyWith}`)
    this.uno.setPin(PINS.drdy, true)
    if (byte === 0 && !this.access) {
      this.require(this.continuous && this.output.length > 0, 'data was read with none ready')
      return this.output.shift() ?? 0
    }
    this.require(end - this.commandByteEnd >= 4 * T_CLK, 'command bytes are less than 4 tCLK apart')
    this.commandByteEnd = end
    if (!this.access) this.obey(byte)
    else return this.accessRegisters(this.access, byte)
    return 0
  }

  private obey(opcode: number) {
    this.opcodes.push(opcode)
    this.require(!this.continuous || opcode === 0x11, 'a command in RDATAC, with no SDATAC before it')
    if (opcode === 0x10 || opcode === 0x11) {
      this.continuous = opcode === 0x10
      this.output = []
    } else if (opcode === 0x08 || opcode === 0x0a) {
      this.require(this.uno.pinState(PINS.start) === PinState.Low, 'START or STOP with the START pin not low')
      this.uno.cpu.clearClockEvent(this.convert)
      if (opcode === 0x08) this.startConverting()
    } else if (opcode === 0x1a) {
      this.require(this.registers[10] >= 0x80, 'OFFSETCAL without CALIB_ON')
    } else if (opcode === 0x06) {
      this.reset(9 * T_MOD)
    } else if (opcode >= 0x20 && opcode < 0x60) {
      if (!this.continuous) this.access = { write: opcode >= 0x40, address: opcode & 0x1f, left: null }
    } else {
      this.require(false, `unknown opcode ${opcode}`)
    }
  }

  private accessRegisters(access: NonNullable<AdsChip['access']>, byte: number): number {
    this.require(this.uno.spi.spiFrequency <= 2 * CLOCK_HZ, 'SCLK above 2 x fCLK during register access')
    if (access.left === null) {
      access.left = byte + 1
      this.require(access.address + access.left <= RESET.length, 'access beyond the last register')
      return 0
    }
    const address = access.address++
    if (--access.left === 0) this.access = null
    if (!access.write) return this.registers[address] | (address === 8 ? this.leadOff : 0)
    this.require(address !== 0, 'a write to the ID register')
    this.require(
      (byte & ONES[address]) === ONES[address] && (byte & ZEROS[address]) === 0,
      'a write with a wrong fixed bit',
    )
    this.registers[address] = byte & ~READ_ONLY[address] & ~(this.stuckLow[address] ?? 0)
    return 0
  }

  private startConverting() {
    this.conversions = 0
    this.dueAt = this.now + SETTLING[this.registers[1] & 7] * T_MOD
    this.uno.cpu.addClockEvent(this.convert, this.dueAt - this.now)
  }

  private readonly convert = () => {
    const count = this.conversions++
    const words = [0xc00000 | (this.leadOff << 15), count, -1 - count]
    // A frame that is half read is overwritten, as in the chip.
    if (this.continuous) this.output = words.flatMap((word) => [word >> 16, word >> 8, word].map((byte) => byte & 0xff))
    this.uno.setPin(PINS.drdy, true)
    this.uno.setPin(PINS.drdy, false)
    this.dueAt += CPU_HZ / (125 << (this.registers[1] & 7))
    if (this.registers[1] < 0x80) this.uno.cpu.addClockEvent(this.convert, this.dueAt - this.now)
  }
}
