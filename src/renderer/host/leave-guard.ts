import { alarmsStatus } from '@shared/api/alarms'
import { bridge, reachable, useTopic } from './workbench'

/** Recordings and logs go on without the page, but alarms sound in it. The desktop asks in a dialog of its own. */
export function askBeforeLeavingAlarms(): void {
  const status = useTopic(alarmsStatus)
  window.addEventListener('beforeunload', (event) => {
    const armed = status.value.alarms.some(({ watch }) => watch !== 'off' && watch !== 'absent')
    if (armed && reachable.value && bridge.host === 'web') event.preventDefault()
  })
}
