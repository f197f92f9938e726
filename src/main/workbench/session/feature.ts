import { randomUUID } from 'node:crypto'
import { statfs } from 'node:fs/promises'
import { basename } from 'node:path'
import * as api from '@shared/api/session'
import { UserError } from '@shared/util/errors'
import { localSecond } from '@shared/util/format'
import { freePath } from '../../system/write-file'
import type { Feature } from '../workbench'
import { summariseSession } from './summary'

const DISK_CHECK_SECONDS = 5

/** The local time, in a form that sorts and is a valid file name. */
const timeStamp = (): string => localSecond(Date.now()).replace(' ', '_').replaceAll(':', '-')

export default ((bench) => {
  const { live } = bench
  let freeBytes: number | null = null
  const checkDisk = (): void => {
    statfs(bench.folder.root).then(
      ({ bavail, bsize }) => (freeBytes = bavail * bsize),
      () => (freeBytes = null),
    )
  }
  checkDisk()

  bench.onTick.add(() => {
    const { recorder } = live
    const recording = recorder && { name: basename(recorder.path), seconds: live.recordedSeconds, bytes: recorder.size }
    const stopped = live.stopped && basename(live.stopped.path)
    bench.api.publish(api.benchStatus, { connected: live.connected.length, recording, stopped, freeBytes })
    bench.api.publish(api.session, summariseSession(bench))
    bench.api.publish(api.readings, bench.readings(bench.view))
  })

  bench.api.handle(api.startRecording, () => {
    const devices = [...new Set(live.connected.map(({ device }) => device.id))].slice(0, 2)
    const path = freePath(bench.folder.path('recordings'), `${[timeStamp(), ...devices].join('_')}.mcap`)
    live.startRecording(path)
    bench.refresh()
    return path
  })
  bench.api.handle(api.stopRecording, () => live.stopRecording().then(() => bench.refresh()))
  bench.api.handle(api.clearBench, () => {
    if (live.recorder) throw new UserError('Stop the recording first.')
    return live.clear()
  })
  bench.api.handle(api.controlReplay, (change) => {
    bench.replay?.control(change)
    bench.refresh()
  })

  const now = (): number => (bench.replay ? bench.view.position : live.now())
  bench.api.handle(api.setChannelSetup, ({ channelId, setup }) => {
    bench.annotate({ kind: 'setup', time: now(), channelId: bench.view.session.channel(channelId).id, setup })
  })
  bench.api.handle(api.setNote, ({ text }) => bench.annotate({ kind: 'note', time: now(), text }))
  bench.api.handle(api.startNewNote, () => {
    live.stopped = null
    live.submit({ kind: 'note', time: live.now(), text: '' })
    bench.refresh()
  })
  bench.api.handle(api.putMarker, ({ id = randomUUID(), time, label }) => {
    const { session, position } = bench.view
    const known = session.markers.get(id)
    const marker = {
      id,
      time: time ?? known?.time ?? position,
      label: label ?? known?.label ?? `Mark ${session.markers.size + 1}`,
    }
    bench.annotate({ kind: 'marker', ...marker })
    return marker
  })
  bench.api.handle(api.removeMarker, ({ id }) => bench.annotate({ kind: 'marker-removed', time: now(), id }))
  bench.api.handle(api.listMarkers, ({ offset, count }) =>
    bench.view.session.sortedMarkers().slice(offset, offset + count),
  )
  return bench.clock.every(DISK_CHECK_SECONDS, checkDisk)
}) satisfies Feature
