import { parse } from 'node:path'
import * as api from '@shared/api/calibration'
import { UserError } from '@shared/util/errors'
import { formatBytes } from '@shared/util/format'
import { decodeText } from '../../formats/text-file'
import type { Feature } from '../workbench'
import { amend, applyTo } from './apply'
import { calibrationFileText, parseCalibrationFile } from './calibration-file'
import { CalibrationStore } from './calibration-store'

export default ((bench) => {
  const store = CalibrationStore.of(bench)
  bench.onTick.add(() => bench.api.publish(api.calibrationRevision, store.revision))

  bench.api.handle(api.listCalibrations, ({ quantity }) => store.history(quantity))
  bench.api.handle(api.removeCalibration, ({ id }) => store.remove(id))
  bench.api.handle(api.describeCalibration, ({ id, details }) => amend(bench, { ...store.get(id), details }))
  bench.api.handle(api.exportCalibrations, ({ ids }) => calibrationFileText(ids.map((id) => store.get(id))))
  bench.api.handle(api.importCalibrations, ({ name, bytes }) => {
    if (bytes.length > api.MAX_CALIBRATION_FILE_BYTES)
      throw new UserError(`${name} is larger than the limit of ${formatBytes(api.MAX_CALIBRATION_FILE_BYTES)}.`)
    const all = parseCalibrationFile(decodeText(bytes), name, (message) => bench.activity.notify('warning', message))
    const added = all.filter(({ id }) => !store.has(id))
    // Histories are kept by sensor, so those without one must not run together.
    store.put(...added.map((record) => ({ ...record, sensor: record.sensor || parse(name).name.slice(0, 200) })))
    return { added: added.length, known: all.length - added.length }
  })
  bench.api.handle(api.applyCalibration, ({ channelId, id }) =>
    applyTo(bench, bench.view.session.channel(channelId), id === null ? null : store.get(id)),
  )
}) satisfies Feature
