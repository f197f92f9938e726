import { REGISTERS } from './description'
import { SDATAC, WREG } from './dump'
import { registerFileText } from './register-file'
import { bytesToWrite, describeRegisters, hex, hexDigits, partOf, type RegisterValues } from './values'

/** An array by address, with each register's fields in a comment. */
function asC(values: RegisterValues): string {
  const part = partOf(values) ?? 'ADS1292R'
  const rows = describeRegisters([values[0], ...bytesToWrite(values)]).map(({ address, name, value, fields }) => {
    const { readOnly, fields: masks } = REGISTERS[address]
    const settings = fields
      .filter((_, at) => !(masks[at].mask & readOnly))
      .map(({ name, meaning }) => `${name} ${meaning}`)
    // Not every compiler takes more than ASCII.
    const comment = (settings.join(', ') || 'read-only').replace('µ', 'u').replace('°', ' deg')
    return `    ${hex(value)}, /* ${hex(address)} ${name}: ${comment} */`
  })
  return [
    '#include <stdint.h>',
    '',
    `/* ${part} registers by address. Send SDATAC (0x11), then WREG (0x41, 0x0A) and entries 1 to 11.`,
    '   SPI mode 1, at most 1.024 MHz, and 4 tCLK (7.8 us at 512 kHz) for each byte. */',
    `static const uint8_t ${part.toLowerCase()}_registers[${REGISTERS.length}] = {`,
    ...rows,
    '};',
    '',
  ].join('\n')
}

/** A line for each SPI command. */
function asSpiBytes(values: RegisterValues): string {
  const data = bytesToWrite(values)
  const write = [WREG + 1, data.length - 1, ...data].map(hexDigits).join(' ')
  return `${hexDigits(SDATAC)}  # SDATAC\n${write}  # WREG, CONFIG1 to GPIO\n`
}

export const EXPORTS = {
  c: { title: 'C', extension: '.h', text: asC },
  spi: { title: 'SPI bytes', extension: '.txt', text: asSpiBytes },
  file: { title: 'Register file', extension: '.json', text: registerFileText },
}
