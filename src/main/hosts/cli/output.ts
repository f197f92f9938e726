import { once } from 'node:events'
import { existsSync, fstatSync } from 'node:fs'
import { codeOf, UserError } from '@shared/util/errors'
import { causeOf } from '../../system/file-errors'
import { writeAll } from '../../system/write-file'

const STDOUT = 1

/** Text from a file or a device must not send control codes to the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?')

/** Results go to standard output. Waits while the reader is behind. */
export const print = (text: string): Promise<void> => printPlain(Buffer.from(`${plain(text)}\n`))

/** For whole lines that hold no control codes. */
export async function printPlain(lines: Uint8Array): Promise<void> {
  try {
    // Node ignores a write to a file that the disk took only in part.
    if (fstatSync(STDOUT).isFile()) writeAll(STDOUT, lines)
    else if (!process.stdout.write(lines)) await once(process.stdout, 'drain')
  } catch (error) {
    outputFailed(error)
  }
}

let onReaderLeft = (): void => process.exit(0)

/** For a command that has to finish its work first, in place of ending at once. */
export const whenReaderLeaves = (action: () => void): void => void (onReaderLeft = action)

/** A reader such as `head` may close the pipe before the output ends, which is no failure. */
export function outputFailed(error: unknown): void {
  if (codeOf(error) === 'EPIPE') return onReaderLeft()
  console.error(`vitalbench: Cannot write the output: ${causeOf(error)}.`)
  process.exit(1)
}

export const printJson = (value: unknown): Promise<void> => print(JSON.stringify(value, null, 2))

/** Progress goes to standard error. */
export const say = (text: string): void => console.error(plain(text))

export const warn = (text: string): void => say(`warning: ${text}`)

const told = new Set<string>()

/** For messages that are collected again and again. */
export const warnOnce = (messages: readonly string[]): void =>
  messages.filter((message) => !told.has(message) && told.add(message)).forEach(warn)

/** Rows of cells as aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

export function refuseOverwrite(path: string, force: boolean | undefined): void {
  if (!force && existsSync(path)) throw new UserError(`${path} exists already. Choose another name, or add --force.`)
}
