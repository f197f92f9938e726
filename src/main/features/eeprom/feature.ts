import { fetchHistory, fetchMap, fetchSlots, type Moment } from '@shared/api/eeprom'
import { UserError } from '@shared/util/errors'
import type { Source } from '../../recording/source'
import { PageFile } from '../../recording/store/page-file'
import type { Feature } from '../../workbench/workbench'
import { MemoryIndex } from './memory-index'
import { slotTable } from './slot-table'

export default ((workbench) => {
  const indexes = new WeakMap<Source, MemoryIndex>()

  function look({ sourceId, step }: { sourceId: string; step: number | null }): [MemoryIndex, Moment] {
    const { session, position } = workbench.view
    const source = session.sources.get(sourceId)
    if (!source) throw new UserError('That source is no longer there.')
    let index = indexes.get(source)
    if (!index) {
      const pages = PageFile.temporary(workbench.folder.path('cache'))
      session.onClose.add(() => pages.close())
      indexes.set(source, (index = new MemoryIndex(session, source, pages)))
    }
    index.catchUp()
    return [index, index.moment(step, position)]
  }

  workbench.api.handle(fetchMap, (request) => {
    const [index, moment] = look(request)
    return index.map(moment, request.chip)
  })
  workbench.api.handle(fetchHistory, (request) => {
    const [index, moment] = look(request)
    return index.history(moment, request.chip, request.address)
  })
  workbench.api.handle(fetchSlots, (request) => slotTable(...look(request)))
}) satisfies Feature
