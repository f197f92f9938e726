import { forgetApiFiles, loadApiFile } from '@shared/api/bgapi'
import type { SourceSummary } from '@shared/api/session'
import { configureSource, settingsValues } from '@shared/api/sources'
import { isSamePlace, payloadRoute, type PayloadRoute } from '@shared/protocols/bgapi/payload-routes'
import type { BgapiSettings } from '@shared/protocols/bgapi/settings'
import { withApiFile } from '@shared/protocols/bgapi/silabs/api'
import { bridge, call } from '../../host/workbench'
import { fileTakers } from '../../state/open-file'
import { selectedSource, sources } from '../../state/session'

/** They have been through the device's schema. */
export const settingsOf = (source: SourceSummary): BgapiSettings => source.settings as BgapiSettings

export const configure = (source: SourceSummary, settings: Partial<BgapiSettings>): Promise<void> =>
  call(configureSource, { sourceId: source.id, settings: settingsValues.parse(settings) })

/** Gives a handle's notifications to a profile or a description, or with null to none. */
export function chooseForHandle(
  source: SourceSummary,
  place: Pick<PayloadRoute, 'handle' | 'side'>,
  reads: { profile: string } | { description: unknown } | null,
): Promise<void> {
  const others = settingsOf(source).payloads.filter((route) => !isSamePlace(route, place))
  return configure(source, { payloads: reads ? [...others, payloadRoute.parse({ ...place, ...reads })] : others })
}

/** With no module, the files are remembered for the next. */
async function loadApiFiles(paths: readonly string[], source: SourceSummary | undefined): Promise<void> {
  let api = source ? settingsOf(source).api : null
  for (const path of paths) api = withApiFile(api, await call(loadApiFile, { path, announce: !source }))
  if (source && paths.length > 0) await configure(source, { api })
}

export const pickApiFiles = async (source: SourceSummary): Promise<void> =>
  loadApiFiles(await bridge.pickFiles(), source)

const shownModule = (): SourceSummary | undefined =>
  [selectedSource.value, ...sources.value].find((source) => source?.device === 'bgapi')

fileTakers.push({ name: /\.xapi$/i, take: (paths) => loadApiFiles(paths, shownModule()) })

export async function removeApiFiles(source: SourceSummary): Promise<void> {
  await call(forgetApiFiles, {})
  await configure(source, { api: [] })
}
