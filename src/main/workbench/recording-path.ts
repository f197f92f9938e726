import { localSecond } from '@shared/util/format'
import { freePath } from '../system/write-file'
import type { DataFolder } from './data-folder'
import type { LiveSource } from './live/live-source'

/** A free path in the library, named after the local start time and the devices. */
export function newRecordingPath(folder: DataFolder, sources: readonly LiveSource[], startMs = Date.now()): string {
  const timeStamp = localSecond(startMs).replace(' ', '_').replaceAll(':', '-')
  const devices = [...new Set(sources.map(({ device }) => device.id))].slice(0, 2)
  return freePath(folder.path('recordings'), `${[timeStamp, ...devices].join('_')}.mcap`)
}
