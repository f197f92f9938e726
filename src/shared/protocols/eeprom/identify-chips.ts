import { busAddressOf, isRead, type Message } from '../i2c/decoder'
import { cellKey } from './access'
import { EepromBusDecoder } from './bus-decoder'
import { blockMaskOf, type Chip, type ChipName, FIRST_BUS_ADDRESS, isEepromAddress, variantsOf } from './chips'

export interface StatedChip {
  readonly chip: ChipName | null
  readonly pageBytes: number | null
}

// An address byte and the largest page of the chips that take one.
const LONGEST_NARROW_WRITE = 17

const isFullWrite = (message: Message): boolean => !isRead(message) && !message.acks.includes(false)

/** From how the address is set before reads; with no reads, from the length of the writes. */
function takesTwoAddressBytes(messages: readonly Message[]): boolean | null {
  const votes = [0, 0, 0]
  messages.forEach((message, at) => {
    const next = messages.at(at + 1)
    const sent = message.bytes.length - 1
    // Two bytes and a STOP could be a byte write too, so they are ignored.
    const setsAddress = sent === 1 || (sent === 2 && message.end === 'start')
    if (setsAddress && isFullWrite(message) && next && isRead(next)) votes[sent]++
  })
  if (votes[1] + votes[2] > 0) return votes[2] > votes[1]
  const lengths = messages.filter(isFullWrite).map(({ bytes }) => bytes.length - 1)
  if (lengths.some((length) => length > LONGEST_NARROW_WRITE)) return true
  return lengths.includes(2) ? false : null
}

/** Lower is better, in this order: values that disagree, values that agree (negated), and wraps. */
function misfit(messages: readonly Message[], chip: Chip): number[] {
  const cells = new Map<number, number>()
  let [conflicts, agreements] = [0, 0]
  const decoder = new EepromBusDecoder(() => chip, 1, {
    access({ op, address, value, chip: base }) {
      if (address === null) return
      const known = op === 'read' ? cells.get(cellKey(base, address)) : undefined
      if (known !== undefined && known !== value) conflicts++
      // Blank cells agree wherever they are.
      else if (known === value && value !== 0 && value !== 0xff) agreements++
      cells.set(cellKey(base, address), value)
    },
    problem() {},
  })
  for (const message of messages) decoder.message(message)
  return [conflicts, -agreements, decoder.wraps]
}

/** Of equally good candidates, the first. */
function bestFit(messages: readonly Message[], candidates: readonly Chip[]): Chip {
  if (candidates.length === 1) return candidates[0]
  const scored = candidates.map((chip) => ({ chip, misfit: misfit(messages, chip) }))
  const compare = (one: number[], other: number[]): number => one.map((x, at) => x - other[at]).find(Boolean) ?? 0
  return scored.sort((one, other) => compare(one.misfit, other.misfit))[0].chip
}

function narrowCandidates(answering: readonly number[], absent: readonly number[]): Chip[] {
  const alone = answering.every((address) => address === FIRST_BUS_ADDRESS)
  const names: ChipName[] = alone ? ['24c02', '24c08'] : ['24c08', '24c02', '24c04', '24c16']
  // A chip answers to the addresses of all its blocks.
  const covers = (chip: Chip, address: number): boolean =>
    answering.some((other) => ((other ^ address) & ~blockMaskOf(chip)) === 0)
  return names.flatMap(variantsOf).filter((chip) => !absent.some((address) => covers(chip, address)))
}

function wideCandidates(messages: readonly Message[]): Chip[] {
  const highest = messages.filter(isFullWrite).reduce((high, { bytes }) => Math.max(high, (bytes[1] ?? 0) << 8), 0)
  const names: ChipName[] = ['24c64', '24c256', '24c512', '24c32', '24c128']
  return names.flatMap(variantsOf).filter(({ bytes }) => bytes > highest)
}

/** The chip at each bus address: what is stated, and for the rest what explains these messages best. */
export function identifyChips(all: readonly Message[], stated: StatedChip): (busAddress: number) => Chip {
  const addressed = all.filter((message) => isEepromAddress(busAddressOf(message)))
  const answered = addressed.filter(({ acks }) => acks[0])
  const sentTo = (addresses: readonly number[]): Message[] =>
    answered.filter((message) => addresses.includes(busAddressOf(message)))
  const fit = (messages: readonly Message[], candidates: readonly Chip[]): Chip =>
    bestFit(
      messages,
      candidates.map((chip) => ({ ...chip, pageBytes: Math.min(chip.bytes, stated.pageBytes ?? chip.pageBytes) })),
    )
  if (stated.chip) {
    const chip = fit(answered, variantsOf(stated.chip))
    return () => chip
  }

  const answering = [...new Set(answered.map(busAddressOf))]
  const absent = [...new Set(addressed.map(busAddressOf))].filter((address) => !answering.includes(address))
  const mostlyWide = takesTwoAddressBytes(answered) ?? false
  const wide = answering.filter((address) => takesTwoAddressBytes(sentTo([address])) ?? mostlyWide)
  const narrow = answering.filter((address) => !wide.includes(address))
  const wideChip = fit(sentTo(wide), wideCandidates(sentTo(wide)))
  const narrowChip = fit(sentTo(narrow), narrowCandidates(narrow, [...absent, ...wide]))
  return (address) => (wide.includes(address) || (mostlyWide && !narrow.includes(address)) ? wideChip : narrowChip)
}
