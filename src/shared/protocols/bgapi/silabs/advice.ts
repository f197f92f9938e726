import { type ApiFile, bluetoothFile } from './api'
import { DEVICE } from './search'

const API_PLACE = 'The Simplicity SDK and the Gecko SDK keep it in protocol/bluetooth/api.'

/** What to load, if no file describes the frames of this device. */
export function missingFileAdvice(device: number, files: readonly ApiFile[] | null): string | null {
  if (device === DEVICE.debug || files?.some((file) => file.device === device)) return null
  const [what, file] = device === DEVICE.mesh ? ['mesh', 'sl_btmesh.xapi'] : ['BGAPI', 'sl_bt.xapi']
  return `These are Silicon Labs ${what} frames. For their names and fields, load ${file} of the firmware’s own SDK (--api). ${API_PLACE}`
}

/** `stack` is the version that the module gave, such as 9.0.0. */
export function versionAdvice(stack: string, files: readonly ApiFile[] | null): string | null {
  const file = bluetoothFile(files)
  if (!file)
    return parseInt(stack) < 3
      ? `The module runs stack ${stack}. No sl_bt.xapi fits a stack before 3.0, whose messages have other numbers.`
      : `The module runs stack ${stack}, so its sl_bt.xapi must be of that version (--api).`
  if (file.version === null || file.version.split(/[^\d]/).slice(0, 3).join('.') === stack) return null
  return `The module runs stack ${stack}, but ${file.name} describes ${file.version}. Names and fields may be wrong: load the file of ${stack} (--api).`
}
