import { concatBytes } from '../../util/bytes'
import { escapeTelnet, opensAsTelnet, TelnetClient } from './telnet'

const NOTHING: Uint8Array = new Uint8Array(0)
const MAX_BANNER_BYTES = 512

/** What servers print before the board's bytes. Read as text, a probe's serial number would become a channel. */
const BANNERS = [
  { start: 'SEGGER J-Link ', whole: /^.* - Real time terminal output\r?\n(?:.*\r?\n)?Process: .*\r?\n/ },
  { start: '\r\nser2net port ', whole: /^\r\n.*\r\n\r\n/ },
]

/** The length of the banner that the bytes open with. Null while one may still be coming. */
function bannerLength(bytes: Uint8Array): number | null {
  const text = String.fromCharCode(...bytes.subarray(0, MAX_BANNER_BYTES))
  const banner = BANNERS.find(({ start }) => start.startsWith(text.slice(0, start.length)))
  if (!banner) return 0
  return banner.whole.exec(text)?.[0].length ?? (bytes.length < MAX_BANNER_BYTES ? null : 0)
}

/** One connection to a server in front of a board: parts the board's bytes from telnet's and from a banner. */
export class ServerStream {
  private telnet: TelnetClient | null = null
  private awaited: 'telnet' | 'banner' | null
  private held = NOTHING

  /** With `telnet` null, the first bytes decide. `send` takes the answers to the server. */
  constructor(
    telnet: boolean | null,
    private readonly send: (bytes: Uint8Array) => void,
  ) {
    if (telnet) this.telnet = new TelnetClient(send)
    this.awaited = telnet === null ? 'telnet' : 'banner'
  }

  get speaksTelnet(): boolean {
    return this.telnet !== null
  }

  /** It keeps bytes back that may be the start of a greeting, until more come or `release` is called. */
  get isHolding(): boolean {
    return this.held.length > 0
  }

  /** Gives the board's bytes. */
  read(received: Uint8Array): Uint8Array {
    const bytes = this.telnet?.read(received) ?? received
    if (this.awaited === null) return bytes
    this.held = concatBytes([this.held, bytes])
    if (this.awaited === 'telnet') {
      const isTelnet = opensAsTelnet(this.held)
      if (isTelnet === null) return NOTHING
      if (isTelnet) this.held = (this.telnet = new TelnetClient(this.send)).read(this.held)
      this.awaited = 'banner'
    }
    const length = bannerLength(this.held)
    return length === null ? NOTHING : this.release().subarray(length)
  }

  /** Stops waiting for a greeting, and gives what was kept back. */
  release(): Uint8Array {
    const { held } = this
    this.held = NOTHING
    this.awaited = null
    return held
  }

  forServer(bytes: Uint8Array): Uint8Array {
    return this.telnet ? escapeTelnet(bytes) : bytes
  }
}
