import type { Detection } from '@shared/api/detect'
import { plural } from '@shared/util/format'
import { allDevices } from '../../devices/registry'
import type { Candidate } from './identify'
import { type ListenContext, Listener, type TunedPort, type Visit } from './listener'
import { inWords, isReadable, nothingFound, report, unknownFrames } from './report'

// Never 1200, which sends some Arduinos to their boot loader.
const LIKELIEST = [115_200, 9600, 57_600]
const LESS_LIKELY = [38_400, 19_200, 230_400, 921_600, 460_800, 250_000, 500_000, 2_000_000, 74_880, 4800]
// An Arduino restarts when its port opens: 2 s of boot, and then up to a second until its first line.
const BOOT_SECONDS = 3.1
const STALE_SECONDS = 0.15
const SLOW_PATIENCE = 1.1
const STREAM_PATIENCE = 0.25
const GLANCE = 0.1
const DWELL = 0.25
const LONG_DWELL = 0.8
const SAME_FRAMES_AT_ANY_RATE = 3
const ANY_RATE = 'The port gives the same bytes at any baud rate, as a native USB port or a pseudo-terminal does'

export type OpenPort = (baudRate: number, listener: Listener) => Promise<TunedPort & { close(): Promise<void> }>

function ratesToTry({ savedBoards, likelyBaudRate = LIKELIEST[0] }: ListenContext): number[] {
  const own = [...savedBoards.map(({ description }) => description), ...allDevices].flatMap(
    ({ baudRate }) => baudRate ?? [],
  )
  return [...new Set([likelyBaudRate, ...LIKELIEST, ...own, ...LESS_LIKELY])]
}

/** Read at twice its rate or more, every bit of a stream shows twice, so hardly any stands alone. */
function isStretched(bytes: Uint8Array): boolean {
  const hasLoneBit = (byte: number): boolean => ((byte ^ (byte << 1)) & (byte ^ (byte >> 1)) & 0x7f) !== 0
  return bytes.length > 0 && bytes.filter(hasLoneBit).length < 0.02 * bytes.length
}

const atRate = (visit: Visit): Detection => ({
  ...report(visit, ` at ${visit.baudRate} baud`),
  baudRate: visit.baudRate,
})

class BaudSearch {
  private readonly visits: Visit[] = []
  /** How thoroughly each rate has been tried. The least tried comes next, and of those the likeliest. */
  private readonly tried = new Map<number, number>()
  private readonly framed: { visit: Visit; length: number; share: number }[] = []

  constructor(
    private readonly port: TunedPort,
    private readonly listener: Listener,
    private readonly rates: readonly number[],
  ) {}

  async run(): Promise<Detection> {
    while (!this.listener.timeIsUp && !this.knowsTheFrames()) {
      const visit = await this.visitNext()
      if (visit?.best) return this.confirm(visit, visit.best)
    }
    return this.withoutMatch()
  }

  private get heard(): Visit[] {
    return this.visits.filter(({ bytes }) => bytes.length > 0)
  }

  private get patience(): number {
    return this.heard.at(-1)?.streams ? STREAM_PATIENCE : SLOW_PATIENCE
  }

  private async visitNext(): Promise<Visit | null> {
    const { rates, tried, visits } = this
    const times = (rate: number): number => tried.get(rate) ?? 0
    const rate = rates.reduce((one, other) => (times(other) < times(one) ? other : one))
    const wasSilent = this.heard.length === 0
    // A wrong rate can be silent too, since a port drops bytes with no stop bit. So a silent port gets a glance at each.
    const glances = wasSilent && visits.length > 1 && times(rate) === 0
    const visit = await this.listener.visit(this.port, rate, {
      patience: visits.length === 0 ? BOOT_SECONDS : glances ? GLANCE : this.patience,
      dwell: times(rate) >= 1 ? LONG_DWELL : DWELL,
      staleSeconds: visits.length === 0 ? STALE_SECONDS : 0,
      persist: true,
    })
    // The board may only now have begun, so the silence at other rates says nothing.
    if (wasSilent && visit?.bytes.length) tried.clear()
    tried.set(rate, visit ? times(rate) + (glances && visit.bytes.length === 0 ? 0.5 : 1) : Infinity)
    if (!visit) return null
    visits.push(visit)
    if (isStretched(visit.bytes)) {
      for (const higher of rates) if (higher > rate && times(higher) === 0) tried.set(higher, 0.5)
    } else if (!visit.best) {
      const frames = unknownFrames(visit.bytes)
      if (frames) this.framed.push({ visit, ...frames })
    }
    return visit
  }

  /** Listens at a very different rate, to learn whether the rate matters at all. */
  private async confirm(visit: Visit, best: Candidate): Promise<Detection> {
    const { baudRate } = visit
    const own = best.baudRate ?? baudRate
    const other = Math.abs(Math.log(own / baudRate)) > 0.3 ? own : baudRate > 38_400 ? 9600 : 115_200
    const wait = { patience: this.patience, dwell: visit.streams ? 2 * DWELL : DWELL, persist: false }
    const probe = this.listener.timeIsUp ? null : await this.listener.visit(this.port, other, wait)
    const agrees = probe?.all.some(({ name, share }) => name === best.name && share >= 0.9 * best.share)
    if (!agrees) return atRate(visit)
    const found = report(visit)
    return {
      ...found,
      baudRate: own,
      anyBaudRate: true,
      reason: `${found.reason} ${ANY_RATE}, so ${own} is the device’s usual rate.`,
    }
  }

  private get sameFramesAtAnyRate(): boolean {
    const first = this.framed.at(0)
    const same = this.framed.filter(({ length }) => length === first?.length).map(({ visit }) => visit.baudRate)
    return new Set(same).size >= SAME_FRAMES_AT_ANY_RATE && Math.max(...same) >= 4 * Math.min(...same)
  }

  private knowsTheFrames(): boolean {
    return (
      this.sameFramesAtAnyRate ||
      (this.framed.length > 0 && this.rates.every((rate) => (this.tried.get(rate) ?? 0) >= 1))
    )
  }

  private withoutMatch(): Detection {
    const { heard, framed } = this
    if (heard.length === 0) return silence()
    if (this.sameFramesAtAnyRate) {
      const { visit } = framed[0]
      const found = report(visit)
      return { ...found, baudRate: visit.baudRate, anyBaudRate: true, reason: `${found.reason} ${ANY_RATE}.` }
    }
    if (framed.length > 0) return this.likeliestFrames()
    const readable = heard.find(({ bytes }) => isReadable(bytes))
    if (readable) return atRate(readable)
    const rates = new Set(this.visits.map(({ baudRate }) => baudRate)).size
    const reason = `${plural(this.listener.received, 'byte')} came, but nothing fits at any of ${plural(rates, 'baud rate')}. The board may use another rate or parity, or frames that need a description.`
    return { ...nothingFound('unknown', reason), preview: report(heard[0]).preview }
  }

  /** A wrong rate can turn frames into other frames, but they are less regular, or hold less. */
  private likeliestFrames(): Detection {
    const top = Math.max(...this.framed.map(({ share }) => share))
    const regular = this.framed.filter(({ share }) => share >= top - 0.03)
    const likeliest = regular.reduce((one, other) => (density(other) > 1.15 * density(one) ? other : one))
    const found = atRate(likeliest.visit)
    const others = [...new Set(regular.map(({ visit }) => visit.baudRate))].filter((rate) => rate !== found.baudRate)
    const doubt = ` Something repeats at ${inWords(others.map(String))} baud too, so check the rate in the firmware.`
    return others.length > 0 ? { ...found, reason: found.reason + doubt } : found
  }
}

/** Edges between bits, each second. A rate that is too low misses some, and one that is too high finds no more. */
function density({ visit }: { visit: Visit }): number {
  let edges = 0
  for (const byte of visit.bytes)
    for (let bits = ((byte << 1) ^ (byte | 0x100)) & 0x1ff; bits; bits &= bits - 1) edges++
  return (edges / visit.bytes.length) * visit.bytesPerSecond
}

function silence(): Detection {
  const waiting = allDevices.filter(({ waitsForHost }) => waitsForHost).map(({ title }) => title)
  return nothingFound(
    'silent',
    `The board is silent. Check its power and wiring. Some send nothing until they are told to, so choose those by hand: ${inWords(waiting)}.`,
  )
}

/** Opens the port once, since each opening restarts an Arduino, and has closed it by the time it answers. */
export async function searchBaudRates(open: OpenPort, context: ListenContext): Promise<Detection> {
  const rates = ratesToTry(context)
  const listener = new Listener(rates[0], context)
  const port = await open(rates[0], listener)
  try {
    return await new BaudSearch(port, listener, rates).run()
  } finally {
    await port.close()
  }
}
