import { parse } from 'node:path'
import * as api from '@shared/api/pressure/records'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { decodeText } from '../../../system/text-encoding'
import type { Feature } from '../../../workbench/workbench'
import { changesItsMeaning } from '../manifold/channels'
import { amend, applyTo } from './apply'
import { offerLastUsed } from './last-used'
import { calibrationFileText, parseCalibrationFile } from '../../../workbench/calibrations/calibration-file'
import { CalibrationStore } from '../../../workbench/calibrations/calibration-store'

export default ((workbench) => {
  const store = CalibrationStore.of(workbench)
  offerLastUsed(workbench)
  workbench.onTick.add(() => workbench.api.publish(api.calibrationRevision, store.revision))

  workbench.api.handle(api.listCalibrations, ({ quantity }) => store.history(quantity))
  workbench.api.handle(api.removeCalibration, ({ id }) => store.remove(id))
  workbench.api.handle(api.describeCalibration, ({ id, details }) => amend(workbench, { ...store.get(id), details }))
  workbench.api.handle(api.exportCalibrations, ({ ids }) => calibrationFileText(ids.map((id) => store.get(id))))
  workbench.api.handle(api.importCalibrations, ({ name, bytes }) => {
    if (bytes.length > api.MAX_CALIBRATION_FILE_BYTES)
      throw new UserError(`${name} is larger than the limit of ${formatBytes(api.MAX_CALIBRATION_FILE_BYTES)}.`)
    const all = parseCalibrationFile(decodeText(bytes), name, (message) =>
      workbench.activity.notify('warning', message),
    )
    const added = all.filter(({ id }) => !store.has(id))
    // Histories are kept by sensor, so records with no sensor must not be merged into one.
    store.put(...added.map((record) => ({ ...record, sensor: record.sensor || parse(name).name.slice(0, 200) })))
    return { added: added.length, known: all.length - added.length }
  })
  workbench.api.handle(api.applyCalibration, ({ channelId, id }) => {
    const { session, live } = workbench.view
    const channel = session.channel(channelId)
    if (id !== null && !live && changesItsMeaning(session, channel))
      throw new UserError(
        `The board of "${channel.name}" was sent coefficients during this recording, so no one calibration fits all of it. Export the span before or after that.`,
      )
    applyTo(workbench, channel, id === null ? null : store.get(id))
  })
}) satisfies Feature
