import { PARSER_TIMEOUT_SECONDS } from '@shared/protocols/bgapi/decoder'
import type { Cancel } from '../../system/clock'
import type { Workbench } from '../../workbench/workbench'

// Counted in checks rather than read off the clock, so that a stall of this computer is not taken for silence.
const CHECK_SECONDS = 0.1
const SHORT_SILENCE_CHECKS = 2

const checksFor = (seconds: number): number => Math.ceil(seconds / CHECK_SECONDS) + SHORT_SILENCE_CHECKS

/**
 * A decoder has no clock, and a host that waits for an unresponsive module sends nothing more. So an empty chunk is
 * recorded whenever a timeout may have passed.
 */
export function recordSilences({ live, clock }: Workbench): Cancel {
  const quietChecks = new Map<string, number>()
  live.onEntry.add((entry) => entry.kind === 'bytes' && entry.bytes.length > 0 && quietChecks.set(entry.sourceId, 0))
  return clock.every(CHECK_SECONDS, () => {
    for (const [sourceId, before] of quietChecks) {
      const source = live.sources.get(sourceId)
      if (source?.device.id !== 'bgapi' || source.state !== 'open') {
        quietChecks.delete(sourceId)
        continue
      }
      quietChecks.set(sourceId, before + 1)
      const moments = [0, PARSER_TIMEOUT_SECONDS, Number(source.settings.timeout)].map(checksFor)
      if (moments.includes(before + 1))
        live.submit({ kind: 'bytes', sourceId, time: live.now(), direction: 'tx', port: '', bytes: new Uint8Array(0) })
    }
  })
}
