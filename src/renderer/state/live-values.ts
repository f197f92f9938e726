import * as api from '@shared/api/live-values'
import { useTopic } from '../host/workbench'

export const liveValues = useTopic(api.liveValues)

/** A key in a form that a list or a checkbox can hold. */
export const keyText = ({ device, simulated, link, name }: api.ValueKey): string =>
  JSON.stringify([device, simulated, link, name])

/** Names the device too, where there is more than one. */
export function valueTitle({ reading, origin }: api.LiveValue): string {
  return liveValues.value.every((value) => value.origin === origin) ? reading.label : `${reading.label} (${origin})`
}
