import { existsSync, rmSync } from 'node:fs'
import { basename } from 'node:path'
import * as api from '@shared/api/boards'
import type { BoardDescription } from '@shared/protocols/board/description'
import { descriptionText } from '@shared/protocols/board/description-text'
import { layoutOf, parseDescription } from '@shared/protocols/board/layout'
import { UserError } from '@shared/util/errors'
import { safeFileName } from '@shared/util/file-name'
import { boardTemplates, shippedBoards } from '../../devices/board/shipped'
import { deviceById, findDevice } from '../../devices/registry'
import { inspectFile } from '../../formats/input-file'
import { writeAtomically } from '../../system/write-file'
import type { LiveSource } from '../../workbench/live/live-source'
import type { Feature } from '../../workbench/workbench'
import { Deliveries } from './deliveries'
import { readDescriptionFile, readSavedBoards, savedBoardNames, savedBoardPath } from './description-files'
import { readCapture } from './file-capture'
import { notificationsOf } from './notifications'

const listed = (boards: ReadonlyMap<string, BoardDescription>): api.SavedBoard[] =>
  [...boards].map(([name, description]) => ({ name, description }))

/** A saved name is also a file's name, and a value for `--device`. */
function checkName(name: string): void {
  if (safeFileName(`${name}.json`) !== `${name}.json` || name !== name.trim() || /\.json$/i.test(name))
    throw new UserError(
      `"${name}" cannot be a board's name. Use up to 60 characters that a file name can have, without .json.`,
    )
  if (findDevice(name)) throw new UserError(`"${name}" is the name of a built-in device. Choose another.`)
}

export default ((workbench) => {
  const { live, folder } = workbench
  const recent = new WeakMap<LiveSource, Deliveries>()
  const reported = new Set<string>()

  function publishSaved(): void {
    const boards = readSavedBoards(folder.root, (message) => {
      if (!reported.has(message)) workbench.activity.notify('warning', message)
      reported.add(message)
    })
    workbench.api.publish(
      api.savedBoards,
      boards.sort((a, b) => a.name.localeCompare(b.name)),
    )
  }

  live.onEntry.add((entry) => {
    if (entry.kind !== 'bytes' || entry.direction !== 'rx' || entry.port !== '') return
    const source = live.sources.get(entry.sourceId)
    if (source && !recent.has(source)) recent.set(source, new Deliveries())
    if (source) recent.get(source)?.add(entry.bytes, entry.time)
  })

  workbench.api.publish(api.builtInBoards, { templates: listed(boardTemplates), shipped: listed(shippedBoards) })
  try {
    publishSaved()
  } catch (error) {
    workbench.report(error)
  }
  workbench.api.handle(api.refreshBoards, publishSaved)
  workbench.api.handle(api.saveBoard, ({ name, description, replace }) => {
    checkName(name)
    const text = descriptionText(layoutOf(description).description)
    // What is saved must open again, so its size is checked too.
    parseDescription(text)
    const path = savedBoardPath(folder.root, name)
    if (existsSync(path) && !replace) return 'taken'
    writeAtomically(path, text)
    publishSaved()
    return 'saved'
  })
  workbench.api.handle(api.deleteBoard, ({ name }) => {
    if (!savedBoardNames(folder.root).includes(name)) throw new UserError(`No board is saved as "${name}".`)
    rmSync(savedBoardPath(folder.root, name))
    publishSaved()
  })
  workbench.api.handle(api.importBoard, ({ path }) => ({
    name: basename(path).replace(/\.json$/i, ''),
    description: readDescriptionFile(folder.readable(path)),
  }))
  workbench.api.handle(api.liveCapture, ({ sourceId }) => {
    const source = live.source(sourceId)
    return (recent.get(source) ?? new Deliveries()).capture(source.entry().link.keepsPackets === true, 'last')
  })
  workbench.api.handle(api.notificationCapture, ({ sourceId, ...place }) =>
    notificationsOf(workbench.view.session, sourceId, place, workbench.replay ? 'first' : 'last'),
  )
  workbench.api.handle(api.fileCapture, async ({ path, sourceId, offset }) => {
    const file = await inspectFile(folder.readable(path))
    return { capture: await readCapture(file, sourceId, offset), fileBytes: file.size }
  })
  workbench.api.handle(api.useBoard, ({ sourceId, description }) => {
    live.source(sourceId).decodeAs(deviceById('board'), { description })
    workbench.refresh()
  })
}) satisfies Feature
