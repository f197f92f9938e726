import { randomUUID } from 'node:crypto'
import { statfs } from 'node:fs/promises'
import { basename } from 'node:path'
import * as api from '@shared/api/session'
import { UserError } from '@shared/util/errors'
import { newRecordingPath } from '../../workbench/recording-path'
import { markerIndex } from '../../recording/marker-index'
import type { Feature } from '../../workbench/workbench'
import { StreamPacer } from './stream-pacer'
import { summariseSession } from './summary'

const DISK_CHECK_SECONDS = 5

export default ((workbench) => {
  const { live } = workbench
  let freeBytes: number | null = null
  const checkDisk = (): void => {
    statfs(workbench.folder.root).then(
      ({ bavail, bsize }) => (freeBytes = bavail * bsize),
      () => (freeBytes = null),
    )
  }
  checkDisk()

  const pacer = new StreamPacer()
  workbench.onTick.add(() => {
    const { recorder } = live
    const recording = recorder && { name: basename(recorder.path), seconds: live.recordedSeconds, bytes: recorder.size }
    const stopped = live.stopped && basename(live.stopped.path)
    if (!recording || workbench.countersDue)
      workbench.api.publish(api.benchStatus, { connected: live.connected.length, recording, stopped, freeBytes })
    const summary = summariseSession(workbench)
    if (!pacer.canWait(summary) || workbench.countersDue) workbench.api.publish(api.session, summary)
    workbench.api.publish(api.readings, workbench.readings(workbench.view))
  })

  workbench.api.handle(api.startRecording, () => {
    const path = newRecordingPath(workbench.folder, live.connected)
    live.startRecording(path)
    workbench.refresh()
    return path
  })
  workbench.api.handle(api.stopRecording, () => live.stopRecording().then(() => workbench.refresh()))
  workbench.api.handle(api.clearBench, () => {
    if (live.recorder) throw new UserError('Stop the recording first.')
    return live.clear()
  })
  workbench.api.handle(api.controlReplay, (change) => {
    workbench.replay?.control(change)
    workbench.refresh()
  })

  const now = (): number => (workbench.replay ? workbench.view.position : live.now())
  workbench.api.handle(api.setChannelSetup, ({ channelId, setup }) => {
    workbench.annotate({ kind: 'setup', time: now(), channelId: workbench.view.session.channel(channelId).id, setup })
  })
  workbench.api.handle(api.setNote, ({ text }) => workbench.annotate({ kind: 'note', time: now(), text }))
  workbench.api.handle(api.startNewNote, () => {
    live.stopped = null
    live.submit({ kind: 'note', time: live.now(), text: '' })
    workbench.refresh()
  })
  workbench.api.handle(api.putMarker, ({ id = randomUUID(), time, label }) => {
    const { session, position } = workbench.view
    const known = session.markers.get(id)
    // A live marker cannot wait, and its session stays.
    if (!known && workbench.replay && workbench.opening > 0)
      throw new UserError('A file is being opened, so no marker was added. Mark again once it is shown.')
    const marker = {
      id,
      time: time ?? known?.time ?? position,
      label: label ?? known?.label ?? `Mark ${markerIndex(session).markers.length + 1}`,
    }
    workbench.annotate({ kind: 'marker', ...marker })
    return marker
  })
  workbench.api.handle(api.removeMarker, ({ id }) => workbench.annotate({ kind: 'marker-removed', time: now(), id }))
  workbench.api.handle(api.listMarkers, ({ offset, count, only }) => {
    const { session } = workbench.view
    return (only ? markerIndex(session)[only] : session.sortedMarkers()).slice(offset, offset + count)
  })
  return workbench.clock.every(DISK_CHECK_SECONDS, checkDisk)
}) satisfies Feature
