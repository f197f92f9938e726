import { forgetApiFiles, loadApiFile } from '@shared/api/bgapi'
import type { SourceSummary } from '@shared/api/session'
import { configureSource, settingsValues } from '@shared/api/sources'
import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import { withApiFile } from '@shared/protocols/bgapi/silabs/api'
import { bridge, call } from '../../host/workbench'

/** They have been through the device's schema. */
export const settingsOf = (source: SourceSummary): BgapiSettings => source.settings as BgapiSettings

export const configure = (source: SourceSummary, settings: Partial<BgapiSettings>): Promise<void> =>
  call(configureSource, { sourceId: source.id, settings: settingsValues.parse(settings) })

export async function pickApiFiles(source: SourceSummary): Promise<void> {
  const paths = await bridge.pickFiles()
  let api = settingsOf(source).api
  for (const path of paths) api = withApiFile(api, await call(loadApiFile, { path }))
  if (paths.length > 0) await configure(source, { api })
}

export async function removeApiFiles(source: SourceSummary): Promise<void> {
  await call(forgetApiFiles, {})
  await configure(source, { api: [] })
}
