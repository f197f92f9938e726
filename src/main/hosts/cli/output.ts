import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { UserError } from '@shared/util/errors'

/** Text from a file or a device must not be able to steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '?')

/** Results go to standard output. Waits while the reader is behind. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(plain(text) + '\n')) await once(process.stdout, 'drain')
}

export const printJson = (value: unknown): Promise<void> => print(JSON.stringify(value, null, 2))

/** Progress goes to standard error. */
export const say = (text: string): void => console.error(plain(text))

export const warn = (text: string): void => say(`warning: ${text}`)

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

/** Resolves on a request to terminate, or on a Ctrl-C that is `confirmed`. `release` gives the signals back. */
export function untilInterrupted(confirmed = (): boolean => true): { interrupted: Promise<void>; release: () => void } {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
  let release = (): void => {}
  const interrupted = new Promise<void>((resolve) => {
    const take = (signal: NodeJS.Signals): void => void ((signal !== 'SIGINT' || confirmed()) && resolve())
    for (const signal of signals) process.on(signal, take)
    release = () => signals.forEach((signal) => process.off(signal, take))
  })
  return { interrupted, release }
}
