import { reactive } from 'vue'
import { z } from 'zod'
import { keepAcrossReload } from './across-reload'

/** Which panels are in front. `page` is a tool that takes the place of the plot. */
export const layout = reactive({
  page: null as string | null,
  side: null as string | null,
  bottom: null as string | null,
  dialog: null as 'connect' | 'export' | 'help' | null,
  help: 'keys',
  /** What the connect dialog opens with. */
  connectTo: {} as { device?: string; path?: string },
})

const id = z.string().nullable()
const inFront = z.object({ page: id, side: id, bottom: id })
Object.assign(
  layout,
  keepAcrossReload('in-front', inFront, () => inFront.parse(layout)),
)

export function openHelp(topic: 'keys' | 'doctor'): void {
  layout.help = topic
  layout.dialog = 'help'
}

export function openConnectDialog(preset: typeof layout.connectTo = {}): void {
  layout.connectTo = preset
  layout.dialog = 'connect'
}
