import { hrvRows } from '@shared/analysis/hrv'
import type { Method } from '@shared/analysis/method'
import { UserError } from '@shared/util/errors'
import { formatError, formatNumber, withUnit } from '@shared/util/format'
import { candidatesFor, choiceRemark, findChannel } from '../../../features/measuring/find-channel'
import { Measurement, withMeasurement } from '../../../features/measuring/measurement'
import { allMethods } from '../../../features/measuring/methods'
import { measureSpan, NOTABLE_LOSS } from '../../../features/measuring/rates'
import type { Session } from '../../../recording/session'
import { addInputFlags, chooseChannel, type InputFlags, withInput, withProgress } from '../input'
import type { CliCommand } from '../main'
import { print, printJson, table, warn } from '../output'

type Flags = InputFlags & { readonly json?: boolean }

// Below this coverage, the user is warned that the rate describes only a part of the file.
const FULL_COVERAGE = 0.75

async function analyze(session: Session, method: Method, flags: Flags): Promise<void> {
  const named = chooseChannel(session, flags.channel, method.role)
  const candidates = flags.channel === undefined ? candidatesFor(session, method.role) : [named]
  const channel = await withProgress('Choosing', (job) => findChannel(session, candidates, method, job))
  if (channel.untimed) throw new UserError('The file gives no sample rate. State it with --rate.')
  const {
    times,
    rate,
    error = null,
    reason,
    hrv,
    coverage,
    lost,
  } = await withProgress('Measuring', (job) =>
    withMeasurement(new Measurement(session, channel, method), job, (measurement) => ({
      ...measureSpan(measurement),
      times: measurement.markTimes(),
    })),
  )
  const partial = coverage < FULL_COVERAGE ? [`The rate rests on ${Math.round(100 * coverage)} % of the record.`] : []
  const lossy = lost > NOTABLE_LOSS
  const loss = lossy ? [`${Math.round(100 * lost)} % of the samples were lost.`] : []
  const warnings = [
    ...(flags.channel === undefined ? choiceRemark(session, channel, method.role) : []),
    ...(reason ? [`No rate from ${channel.name}. ${reason}`] : partial),
    ...loss,
  ]
  warnings.forEach(warn)

  const { name, sampleRate } = channel
  const { origin } = session
  const isBeat = method.kind === 'beat'
  if (flags.json) {
    const marks = Array.from(times, (time) => Number((time - origin).toFixed(6)))
    const found = isBeat ? { beats: marks, heartRate: rate, hrv } : { breaths: marks, breathRate: rate }
    const allWarnings = [...session.warnings, ...warnings]
    return printJson({ channel: name, sampleRate, ...found, rateError: error, coverage, reason, warnings: allWarnings })
  }
  const decimals = formatNumber(rate, 4).split('.').at(1)?.length ?? 0
  const rows = [
    ['Channel', `${name}, ${withUnit(sampleRate, 'samples/s', 6)}`],
    [isBeat ? 'Beats' : 'Breaths', String(times.length)],
    [
      method.label,
      reason
        ? `none. ${reason}`
        : withUnit(rate, '/min', 4) + (lossy && error ? ` ${formatError(error, decimals)}` : ''),
    ],
  ]
  return print(table(isBeat && !reason ? [...rows, ...hrvRows(hrv)] : rows))
}

export default ((command) => {
  for (const method of allMethods) {
    addInputFlags(command.command(`${method.role} <FILE>`).description(method.description))
      .option('--json', 'print JSON')
      .action((path: string, flags: Flags) =>
        withInput(path, flags, (session) => analyze(session, method, flags), { role: method.role }),
      )
  }
}) satisfies CliCommand
