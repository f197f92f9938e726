import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { z } from 'zod'
import { checked } from '@shared/util/checked'
import { causeOf } from './file-errors'
import { listFaults, parseAroundDamage, salvage, withoutTrailingCommas } from './salvage'
import { decodeText } from './text-encoding'
import { freePath, writeAtomically } from './write-file'

/**
 * A small stored document. Its schema has a `version` field, and migrates older versions as it parses. A bad record is
 * skipped, and nothing unread is overwritten: it may be repaired by hand, or come from a newer release.
 */
export class JsonStore<Value extends { version: number }> {
  private current: Value
  /** A file that was not read whole, while no copy of it could be made. */
  private unkept: Buffer | null = null

  constructor(
    private readonly path: string,
    schema: z.ZodType<Value>,
    initial: Value,
    warn: (message: string) => void,
  ) {
    this.current = initial
    if (!existsSync(path)) return
    let bytes = Buffer.alloc(0)
    const text = (): string => withoutTrailingCommas(decodeText(bytes))
    try {
      bytes = readFileSync(path)
      this.current = checked(schema, JSON.parse(text()), 'unexpected content')
    } catch (error) {
      const salvaged = salvage(schema, parseAroundDamage(text()), initial)
      this.current = salvaged?.value ?? initial
      if (!salvaged) {
        const kept = freePath(dirname(path), `${basename(path)}.damaged`)
        renameSync(path, kept)
        warn(`${basename(path)} could not be read (${causeOf(error)}). It is kept as ${kept}, and defaults are in use.`)
        return
      }
      const faults = listFaults(salvaged.faults) || causeOf(error)
      warn(`A part of ${basename(path)} could not be read: ${faults}. The rest is in use. ${this.tryToKeep(bytes)}`)
    }
  }

  get value(): Value {
    return this.current
  }

  /** On disk when it returns. If it throws, the old value stays in force. */
  save(value: Value): void {
    if (this.unkept) this.keep(this.unkept)
    this.unkept = null
    writeAtomically(this.path, JSON.stringify(value, null, 2) + '\n')
    this.current = value
  }

  private tryToKeep(bytes: Buffer): string {
    try {
      return `The whole file is kept as ${this.keep(bytes)}.`
    } catch {
      this.unkept = bytes
      return 'The file is left as it is until a copy of it can be made.'
    }
  }

  /** Gives the path of the copy, which an earlier start may have made. */
  private keep(bytes: Buffer): string {
    const [folder, name] = [dirname(this.path), basename(this.path)]
    const earlier = readdirSync(folder)
      .filter((file) => file.startsWith(name) && file.endsWith('.damaged'))
      .map((file) => join(folder, file))
      .find((copy) => readFileSync(copy).equals(bytes))
    if (earlier) return earlier
    const copy = freePath(folder, `${name}.damaged`)
    writeAtomically(copy, bytes)
    return copy
  }
}
