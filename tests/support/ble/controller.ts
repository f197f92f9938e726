const HANDLE = [0x40, 0x00]
const [COMMAND, ACL, EVENT] = [1, 2, 4]
const ADVERTISING_MS = 25
const Opcode = {
  disconnect: 0x0406,
  reset: 0x0c03,
  readLeHostSupport: 0x0c6c,
  readVersion: 0x1001,
  readAddress: 0x1009,
  readRssi: 0x1405,
  readBufferSize: 0x2002,
  readFeatures: 0x2003,
  advertisingData: 0x2008,
  scanResponse: 0x2009,
  advertise: 0x200a,
  scan: 0x200c,
  connect: 0x200d,
  cancelConnect: 0x200e,
  updateConnection: 0x2013,
}
// Interval, latency and timeout, as the Linux kernel chooses them whatever was asked for: 45 ms, 0 and 420 ms.
const KERNEL_TIMING = [36, 0, 0, 0, 42, 0]
const Reason = { timeout: 0x08, remoteUser: 0x13, localHost: 0x16 }

type Side = 'central' | 'peripheral'
const other = (side: Side): Side => (side === 'central' ? 'peripheral' : 'central')
const addressBytes = (address: string) => [...Buffer.from(address.replaceAll(':', ''), 'hex').reverse()]

/** Two HCI controllers and the air between them: one for noble, one for bleno. */
export class VirtualController {
  /** What takes each host's packets. */
  readonly hosts: Record<Side, (packet: Buffer) => void> = { central: () => {}, peripheral: () => {} }
  /** Faults. Each counts down. */
  readonly faults = { ignoreConnections: 0, dropAtPacket: 0 }
  connections = 0
  resets = 0
  connected = false
  private readonly addresses: Record<Side, number[]>
  private readonly timer = setInterval(() => this.advertise(), ADVERTISING_MS)
  private unread = Buffer.alloc(0)
  private adverts = [Buffer.alloc(0), Buffer.alloc(0)]
  private advertising = false
  private scanning = false
  private connecting = false

  constructor(
    address: string,
    private readonly rssi: () => number,
  ) {
    this.addresses = { central: addressBytes('00:11:22:33:44:55'), peripheral: addressBytes(address) }
  }

  /** The central's bytes as they come from the UART, in any split. */
  takeUart(bytes: Buffer) {
    for (this.unread = Buffer.concat([this.unread, bytes]); this.unread.length >= 4;) {
      const isCommand = this.unread[0] === COMMAND
      if (!isCommand && this.unread.length < 5) return
      const length = isCommand ? 4 + this.unread[3] : 5 + this.unread.readUInt16LE(3)
      if (this.unread.length < length) return
      this.take('central', this.unread.subarray(0, length))
      this.unread = this.unread.subarray(length)
    }
  }

  take(side: Side, packet: Buffer) {
    if (packet[0] === COMMAND) return this.command(side, packet.readUInt16LE(1), packet.subarray(4))
    if (!this.connected) return
    if (side === 'central' && --this.faults.dropAtPacket === 0) return this.dropLink()
    const isStart = ((packet[2] >> 4) & 3) !== 1
    this.hosts[other(side)](Buffer.from([ACL, HANDLE[0], isStart ? 0x20 : 0x10, ...packet.subarray(3)]))
    this.event(side, 0x13, [1, ...HANDLE, 1, 0])
  }

  /** As when the peripheral goes out of range. */
  dropLink(reasons = { central: Reason.timeout, peripheral: Reason.timeout }) {
    if (!this.connected) return
    this.connected = false
    for (const side of ['central', 'peripheral'] as const) this.event(side, 0x05, [0, ...HANDLE, reasons[side]])
  }

  close() {
    clearInterval(this.timer)
  }

  private command(side: Side, opcode: number, parameters: Buffer) {
    const code = [opcode & 0xff, opcode >> 8]
    const endsLater = [Opcode.connect, Opcode.disconnect, Opcode.updateConnection].includes(opcode)
    if (endsLater) this.event(side, 0x0f, [0, 1, ...code])
    else this.event(side, 0x0e, [1, ...code, 0, ...this.result(side, opcode)])

    if (opcode === Opcode.advertisingData || opcode === Opcode.scanResponse) {
      this.adverts[opcode - Opcode.advertisingData] = Buffer.from(parameters.subarray(1, 1 + parameters[0]))
    } else if (opcode === Opcode.advertise) {
      this.advertising = parameters[0] === 1
    } else if (opcode === Opcode.scan) {
      this.scanning = parameters[0] === 1
    } else if (opcode === Opcode.connect) {
      this.connecting = this.faults.ignoreConnections-- <= 0
    } else if (opcode === Opcode.cancelConnect) {
      this.connecting = false
      this.connectionComplete('central', 0x02)
    } else if (opcode === Opcode.updateConnection) {
      // The longest interval asked for, the latency and the timeout.
      if (this.connected) this.event(side, 0x3e, [3, 0, ...HANDLE, ...parameters.subarray(4, 10)])
    } else if (opcode === Opcode.disconnect) {
      this.dropLink({ central: Reason.remoteUser, peripheral: Reason.remoteUser, [side]: Reason.localHost })
    } else if (opcode === Opcode.reset && side === 'central') {
      this.resets++
      this.scanning = this.connecting = false
      if (this.connected) this.event('peripheral', 0x05, [0, ...HANDLE, Reason.timeout])
      this.connected = false
    }
  }

  private result(side: Side, opcode: number): number[] {
    if (opcode === Opcode.readRssi) return [...HANDLE, this.rssi() & 0xff]
    const results = {
      [Opcode.readVersion]: [6, 0, 0, 6, 0xff, 0xff, 0, 0],
      [Opcode.readAddress]: this.addresses[side],
      [Opcode.readBufferSize]: [27, 0, 8],
      [Opcode.readFeatures]: [1, 0, 0, 0, 0, 0, 0, 0],
      [Opcode.readLeHostSupport]: [1, 0],
    }
    return results[opcode] ?? []
  }

  private advertise() {
    if (!this.advertising || this.connected) return
    if (this.connecting) {
      this.connecting = this.advertising = false
      this.connected = true
      this.connections++
      this.connectionComplete('peripheral', 0)
      this.connectionComplete('central', 0)
    } else if (this.scanning) {
      const report = (type: number, data: Buffer) =>
        this.event('central', 0x3e, [
          2,
          1,
          type,
          0,
          ...this.addresses.peripheral,
          data.length,
          ...data,
          this.rssi() & 0xff,
        ])
      report(0, this.adverts[0])
      report(4, this.adverts[1])
    }
  }

  private connectionComplete(side: Side, status: number) {
    const role = side === 'central' ? 0 : 1
    this.event(side, 0x3e, [1, status, ...HANDLE, role, 0, ...this.addresses[other(side)], ...KERNEL_TIMING, 0])
  }

  private event(side: Side, code: number, parameters: number[]) {
    this.hosts[side](Buffer.from([EVENT, code, parameters.length, ...parameters]))
  }
}
