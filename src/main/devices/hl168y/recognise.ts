import { isMonitorTraffic } from '@shared/protocols/hl168y/recognise'
import { recogniseOperations } from '../eeprom/recognise'
import type { Claim, Heard } from '../recognition'

/** The snooper prints the same for any chip. Only whole readings show the monitor. */
export const recognise = (heard: Heard): Claim[] =>
  recogniseOperations(heard).map((claim) =>
    isMonitorTraffic(heard.decode().events)
      ? {
          ...claim,
          evidence: `${claim.evidence} that hold blood-pressure readings`,
          outranks: ['eeprom', ...(claim.outranks ?? [])],
        }
      : { ...claim, secondChoice: 'possible' },
  )
