// RFC 854 and 856.
export const IAC = 255
const [SE, SB, WILL, WONT, DO, DONT] = [240, 250, 251, 252, 253, 254]
const [BINARY, ECHO, SUPPRESS_GO_AHEAD] = [0, 1, 3]
// Those, and status, terminal type, window size, speed, flow control, line mode, environment and RFC 2217's port control.
const USUAL_OPTIONS = [BINARY, ECHO, SUPPRESS_GO_AHEAD, 5, 24, 31, 32, 33, 34, 35, 39, 44]
const OPENING_BYTES = 6

/**
 * Whether a stream opens with two different negotiations: one alone may be a negative sample. Null while it is
 * too short to tell.
 */
export function opensAsTelnet(bytes: Uint8Array): boolean | null {
  const fits = (byte: number, at: number): boolean =>
    [byte === IAC, byte >= WILL && byte <= DONT, USUAL_OPTIONS.includes(byte)][at % 3]
  if (!bytes.subarray(0, OPENING_BYTES).every(fits)) return false
  return bytes.length < OPENING_BYTES ? null : bytes[1] !== bytes[4] || bytes[2] !== bytes[5]
}

export const escapeTelnet = (bytes: Uint8Array): Uint8Array =>
  Uint8Array.from([...bytes].flatMap((byte) => (byte === IAC ? [IAC, IAC] : byte)))

/** The client's side of telnet: asks for a binary line, and takes the commands out of the stream. */
export class TelnetClient {
  private state: 'data' | 'command' | 'option' | 'parameters' | 'parameter-command' = 'data'
  private verb = 0
  private readonly said = new Set<number>()

  constructor(private readonly send: (bytes: Uint8Array) => void) {
    this.say(DO, BINARY)
    this.say(WILL, BINARY)
  }

  /** Gives the data among the bytes. */
  read(bytes: Uint8Array): Uint8Array {
    if (this.state === 'data' && !bytes.includes(IAC)) return bytes
    return bytes.filter((byte) => this.isData(byte))
  }

  private isData(byte: number): boolean {
    switch (this.state) {
      case 'data':
        if (byte === IAC) this.state = 'command'
        return byte !== IAC
      case 'command':
        this.verb = byte
        this.state = byte === SB ? 'parameters' : byte >= WILL && byte <= DONT ? 'option' : 'data'
        return byte === IAC
      case 'option':
        this.answer(byte)
        this.state = 'data'
        return false
      case 'parameters':
        if (byte === IAC) this.state = 'parameter-command'
        return false
      case 'parameter-command':
        this.state = byte === SE ? 'data' : 'parameters'
        return false
    }
  }

  private answer(option: number): void {
    const isWanted = option === BINARY || option === SUPPRESS_GO_AHEAD
    // A serial server offers to echo so that the client does not. It leaves the echo to the board.
    if (this.verb === WILL) this.say(isWanted || option === ECHO ? DO : DONT, option)
    if (this.verb === DO) this.say(isWanted ? WILL : WONT, option)
  }

  /** Only once: some servers answer every answer. */
  private say(verb: number, option: number): void {
    const key = verb * 256 + option
    if (!this.said.has(key)) this.send(Uint8Array.of(IAC, verb, option))
    this.said.add(key)
  }
}
