import type { OpenOptions } from '@shared/api/files'
import { UserError } from '@shared/util/errors'
import { allDevices, findDevice, settingsFor } from '../devices/registry'
import type { Session } from '../recording/session'
import type { InputFile } from './format'
import { addLoggedSource } from './logged-source'

const DEFAULT_DEVICE = 'eeprom'

export const wantsI2c = ({ device = DEFAULT_DEVICE }: OpenOptions): boolean =>
  findDevice(device)?.createI2cDecoder !== undefined

/** A source for a logic capture of an I2C bus. `what` starts the error for a device that has no such bus. */
export function addI2cSource(session: Session, file: InputFile, options: OpenOptions, what: string) {
  const { device: id = DEFAULT_DEVICE } = options
  const device = findDevice(id)
  const create = device?.createI2cDecoder
  if (!create) {
    const ids = allDevices.filter((one) => one.createI2cDecoder).map((one) => one.id)
    throw new UserError(`${what} is decoded as ${ids.join(' or ')}, not as ${id}.`)
  }
  const source = addLoggedSource(session, file, id, options)
  const settings = settingsFor(device, source.description.settings)
  return { source, createDecoder: (sampleRate: number) => create(settings, source, sampleRate) }
}
