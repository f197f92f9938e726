import { table } from '@main/hosts/cli/output'
import { dataFolder, hasData } from '../../tests/support/data'

export interface Figure {
  readonly name: string
  readonly value: string
  readonly baseline?: string
  readonly target?: string
  readonly met?: boolean
}

/** Prints figures beside their baselines and targets. A miss is shown, and is no failure of the run. */
export function report(title: string, figures: readonly Figure[]): void {
  const verdict = (met?: boolean) => (met === undefined ? '' : met ? 'met' : 'MISSED')
  const rows = figures.map(({ name, value, baseline = '', target = '', met }) => [
    name,
    value,
    baseline,
    target,
    verdict(met),
  ])
  console.log(`\n${title}\n${table([['', 'Measured', 'Baseline', 'Target', ''], ...rows])}`)
}

/** Ends a script that needs the public data, if that is absent. */
export function requireData(title: string): void {
  if (hasData) return
  console.log(`\n${title}\nSkipped: no public data in ${dataFolder}. Set VITALBENCH_DATA.`)
  process.exit(0)
}

export const percentile = (values: readonly number[], share: number): number =>
  values.toSorted((one, other) => one - other)[Math.min(values.length - 1, Math.floor(share * values.length))]

/** The median of several runs, in seconds. */
export async function medianSeconds(work: () => unknown, runs = 5): Promise<number> {
  const times: number[] = []
  for (let run = 0; run < runs; run++) {
    const start = performance.now()
    await work()
    times.push((performance.now() - start) / 1000)
  }
  return percentile(times, 0.5)
}
