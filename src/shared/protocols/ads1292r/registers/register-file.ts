import { z } from 'zod'
import { checked } from '../../../util/checked'
import { UserError } from '../../../util/errors'
import { parseJson } from '../../../util/json'
import { type Board, boardFacts, UNKNOWN_BOARD } from './constraints'
import { REGISTERS } from './description'
import { parseDump } from './dump'
import { hex, type KnownValues, type RegisterValues } from './values'

/** Of a register file or a pasted dump. */
export const MAX_DUMP_BYTES = 16_384
const FORMAT = 'vitalbench-ads-registers'
const VERSION = 1

const BYTE_FORM = 'must be a byte in hex, such as "0xA0"'
const byte = z.union(
  [
    z
      .string()
      .trim()
      .regex(/^0x[0-9a-f]{1,2}$/i, BYTE_FORM)
      .transform(Number),
    z.int().min(0).max(255),
  ],
  BYTE_FORM,
)
const registerFile = z.object({
  format: z.literal(FORMAT, `must be "${FORMAT}"`),
  version: z.literal(VERSION, `must be the number ${VERSION}, the version that this release reads`),
  registers: z.record(z.enum(REGISTERS.map(({ name }) => name)), byte),
  board: boardFacts.default(UNKNOWN_BOARD),
})

export interface RegisterSource {
  readonly values: KnownValues
  /** Only a register file has one. */
  readonly board: Board | null
}

export function registerFileText(values: RegisterValues, board: Board): string {
  const registers = Object.fromEntries(REGISTERS.map(({ name }, address) => [name, hex(values[address])]))
  return JSON.stringify({ format: FORMAT, version: VERSION, registers, board }, null, 2) + '\n'
}

/** Reads a saved register file, or a dump. */
export function readRegisters(text: string, firstAddress = 0): RegisterSource {
  if (text.length > MAX_DUMP_BYTES) throw new UserError(`A dump has at most ${MAX_DUMP_BYTES} characters.`)
  // A file that was pasted from a chat or a wiki may come within a code fence, or under a comment.
  const bare = text.replace(/^[ \t]*(```|\/\/|#).*/gm, '')
  if (!/^\s*\{\s*"/.test(bare))
    return { values: parseDump(text.replace(/^[ \t]*```.*/gm, ''), firstAddress), board: null }
  const { registers, board } = checked(registerFile, parseJson(bare.trim(), 'The register file'), 'The register file')
  return { values: REGISTERS.map(({ name }) => registers[name]), board }
}
