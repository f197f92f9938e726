import { type AlarmCondition, alarmsStatus } from '@shared/api/alarms'
import { useTopic } from '../host/workbench'

export const alarms = useTopic(alarmsStatus)

/** A shape and a word for each condition, so that none depends on colour alone. */
export const ALARM_SIGNS: Readonly<Record<AlarmCondition, string>> = {
  high: '▲ HIGH',
  low: '▼ LOW',
  lost: '✕ NO SIGNAL',
}
