import { existsSync, readFileSync, renameSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import type { z } from 'zod'
import { checked } from '@shared/util/checked'
import { causeOf } from './file-errors'
import { freePath, writeAtomically } from './write-file'

/** A small stored document. Its schema has a `version` field, and migrates older versions as it parses. */
export class JsonStore<Value extends { version: number }> {
  private current: Value

  constructor(
    private readonly path: string,
    schema: z.ZodType<Value>,
    initial: Value,
    warn: (message: string) => void,
  ) {
    this.current = initial
    if (!existsSync(path)) return
    try {
      const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '')
      this.current = checked(schema, JSON.parse(text), 'unexpected content')
    } catch (error) {
      // Set aside, not overwritten: it may be mended by hand, or come from a newer release.
      const kept = freePath(dirname(path), `${basename(path)}.damaged`)
      renameSync(path, kept)
      warn(`${basename(path)} could not be read (${causeOf(error)}). It is kept as ${kept}, and defaults are in use.`)
    }
  }

  get value(): Value {
    return this.current
  }

  /** On disk when it returns. If it throws, the old value stays in force. */
  save(value: Value): void {
    writeAtomically(this.path, JSON.stringify(value, null, 2) + '\n')
    this.current = value
  }
}
