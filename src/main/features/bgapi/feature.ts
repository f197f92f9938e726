import { z } from 'zod'
import { fetchFinalCounts, forgetApiFiles, loadApiFile } from '@shared/api/bgapi'
import { settingsValues } from '@shared/api/sources'
import { countsState } from '@shared/protocols/bgapi/counts'
import { moduleState } from '@shared/protocols/bgapi/module-state'
import { apiFile, withApiFile } from '@shared/protocols/bgapi/silabs/api'
import type { Source } from '../../recording/source'
import { reopenWithSettings } from '../../workbench/open-replay'
import type { Feature } from '../../workbench/workbench'
import { readApiFile } from './api-file'
import { recordSilences } from './silences'

const rememberedFiles = z.object({ version: z.literal(1), files: z.array(apiFile) })

const lacksApi = (source: Source): boolean =>
  source.description.device === 'bgapi' &&
  source.description.settings.api === null &&
  source.stateAt(moduleState, Infinity)?.generation === 'silabs'

export default ((workbench) => {
  const store = workbench.store('bgapi.json', rememberedFiles, { version: 1, files: [] })
  const remembered = () => settingsValues.parse({ api: store.value.files })
  const seen = new WeakSet<object>()

  workbench.api.handle(loadApiFile, ({ path, announce }) => {
    const file = readApiFile(workbench.folder.readable(path))
    store.save({ version: 1, files: withApiFile(store.value.files, file) })
    if (announce) workbench.activity.notify('info', `${file.name} will name the messages of the next module or log.`)
    return file
  })
  workbench.api.handle(forgetApiFiles, () => store.save({ version: 1, files: [] }))
  workbench.api.handle(
    fetchFinalCounts,
    ({ sourceId }) => workbench.view.session.sources.get(sourceId)?.stateAt(countsState, Infinity) ?? null,
  )

  // Before the first byte, since a module's boot and its first commands are what a user most wants named.
  // It replaces the file that a port was last used with.
  workbench.settingProviders.push(({ device }) =>
    device === 'bgapi' && store.value.files.length > 0 ? remembered() : {},
  )
  // What a file holds is known only once it has been read.
  workbench.onTick.add(() => {
    const { replay } = workbench
    if (!replay || seen.has(replay)) return
    seen.add(replay)
    const source = store.value.files.length > 0 && [...replay.session.sources.values()].find(lacksApi)
    if (source && workbench.opening === 0)
      reopenWithSettings(workbench, replay, source.id, remembered()).catch((error: unknown) => workbench.report(error))
  })
  return recordSilences(workbench)
}) satisfies Feature
