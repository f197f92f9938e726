import { Option } from 'commander'
import { HrvMeter, hrvRows } from '@shared/analysis/hrv'
import { INTERVAL_UNITS, type IntervalUnit } from '../../../formats/intervals/interval-unit'
import { type IntervalRequest, readIntervals } from '../../../formats/intervals/read-intervals'
import { addInputFlags, chooseChannel, type InputFlags, openOptionsFrom, withProgress } from '../input'
import type { CliCommand } from '../main'
import { applyDefinitions } from '../math-flag'
import { print, printJson, table, warn } from '../output'

interface Flags extends InputFlags {
  readonly unit?: IntervalUnit
  readonly json?: boolean
}

export default ((analyze) => {
  addInputFlags(analyze.command('hrv <FILE>').description('measure the variability of a file of intervals'))
    .addOption(
      new Option('--unit <UNIT>', 'the unit of the intervals, where the file has none or a wrong one').choices(
        INTERVAL_UNITS,
      ),
    )
    .option('--json', 'print JSON')
    .action(async (path: string, flags: Flags) => {
      const request: IntervalRequest = {
        options: openOptionsFrom(flags),
        choose(session) {
          applyDefinitions(session, flags.math)
          while (session.formulas.step());
          session.formulas.tell()
          return flags.channel === undefined ? undefined : chooseChannel(session, flags.channel)
        },
        unit: flags.unit,
      }
      const { ms, ...reading } = await withProgress('Reading', (job) => readIntervals(path, request, job))
      const meter = new HrvMeter()
      for (const interval of ms) meter.add(interval)
      reading.warnings.forEach(warn)
      if (flags.json) return printJson({ ...meter.result(), ...reading })
      const rows = (['channel', 'unit'] as const).map((what) => [
        what === 'channel' ? 'Column' : 'Read in',
        reading[what] + (reading.guessed.includes(what) ? ' (a guess from the values)' : ''),
      ])
      await print(table([...hrvRows(meter.result()), ...rows]))
    })
}) satisfies CliCommand
