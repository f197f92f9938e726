import { z } from 'zod'
import { type LinkRequest, linkRequest, type RememberedDevice, settingsValues } from '@shared/api/sources'
import { channelSetup } from '@shared/model/channel'
import { resolveLink, secondPortOption } from '../../links/registry'
import type { JsonStore } from '../../system/json-store'
import type { LiveSource } from '../../workbench/live/live-source'
import type { Workbench } from '../../workbench/workbench'

const settingsFile = z.object({
  version: z.literal(1),
  /** By the hardware's identity. Channels go by their declared names. */
  devices: z.record(
    z.string(),
    z.object({
      device: z.string(),
      settings: settingsValues,
      link: linkRequest,
      channels: z.record(z.string(), channelSetup),
    }),
  ),
})

// A formula that reads another source is not remembered, since next time that id may be another board's.
const OTHER_SOURCE = /["']s\d+\//

/** The same for a piece of hardware wherever it is plugged in, as far as its link can tell. */
export async function identityOf(request: LinkRequest): Promise<string> {
  const { kind, options } = resolveLink(request)
  return `${kind.id}:${(await kind.identity?.(options)) ?? kind.label(options)}`
}

/** A link of two ports is known by its first, until the second is given. */
function completes({ options }: LinkRequest, asked: LinkRequest): boolean {
  const second = secondPortOption(asked)
  return second !== undefined && !(second in asked.options) && options.path === asked.options.path
}

/** What each piece of hardware was last used as. */
export class RememberedDevices {
  private readonly store: JsonStore<z.infer<typeof settingsFile>>
  private readonly identities = new WeakMap<LiveSource, string>()

  constructor(private readonly workbench: Workbench) {
    this.store = workbench.store('settings.json', settingsFile, { version: 1, devices: {} })
    workbench.live.onEntry.add((entry) => {
      if (entry.kind !== 'source' && entry.kind !== 'setup') return
      const source = workbench.live.sources.get(
        entry.kind === 'source' ? entry.sourceId : entry.channelId.split('/')[0],
      )
      if (source) this.save(source)
    })
  }

  async recall(request: LinkRequest): Promise<RememberedDevice | null> {
    const completed = this.recent(request.kind).find(({ link }) => completes(link, request))
    return completed ?? this.store.value.devices[await identityOf(request)] ?? null
  }

  recent(kind: string): RememberedDevice[] {
    return Object.values(this.store.value.devices)
      .filter(({ link }) => link.kind === kind)
      .reverse()
  }

  /** Restores the channel setups of a source that has just connected, and remembers its changes from now on. */
  async adopt(source: LiveSource): Promise<void> {
    if (source.simulated) return
    const identity = await identityOf(source.request)
    const known = this.store.value.devices[identity]
    for (const [name, setup] of Object.entries(known?.device === source.device.id ? known.channels : {})) {
      const channelId = `${source.id}/${name}`
      this.workbench.live.submit({
        kind: 'setup',
        time: this.workbench.live.now(),
        channelId,
        setup: { ...setup, ...this.workbench.live.session.setups.get(channelId) },
      })
    }
    this.identities.set(source, identity)
    this.save(source)
  }

  private save(source: LiveSource): void {
    const identity = this.identities.get(source)
    if (identity === undefined) return
    // A calibration belongs to its sensor, not to the port that the sensor was on.
    const channels = [...this.workbench.live.session.setups]
      .filter(([id, { formula = '' }]) => id.startsWith(`${source.id}/`) && !OTHER_SOURCE.test(formula))
      .map(([id, setup]) => [id.slice(source.id.length + 1), { ...setup, calibration: undefined }] as const)
    const remembered = {
      device: source.device.id,
      settings: source.entry().settings,
      link: source.request,
      channels: Object.fromEntries(channels),
    }
    // The latest goes last.
    const others = Object.entries(this.store.value.devices).filter(([key]) => key !== identity)
    try {
      this.store.save({ version: 1, devices: { ...Object.fromEntries(others), [identity]: remembered } })
    } catch (error) {
      this.workbench.report(error)
    }
  }
}
