import { z } from 'zod'
import { GattDecoder } from '@shared/protocols/gatt/decoder'
import { canSubscribe, shortUuid } from '@shared/protocols/gatt/profile'
import { UserError } from '@shared/util/errors'
import { defineDevice } from '../device'
import { wierControls } from '../wier/controls'
import { WierFirmware } from '../wier/firmware'
import { GattDriver } from '../gatt-driver'
import { GattSimulator } from '../gatt-simulator'

const settings = z.object({
  // The command line parses a UUID of only digits as a number.
  subscribe: z.coerce
    .string()
    .max(2000)
    .default('all')
    .meta({ title: 'Subscribe on connecting', description: '“all”, UUIDs between commas, or nothing.' }),
})

class BrowserDriver extends GattDriver<z.infer<typeof settings>> {
  configure(changed: z.infer<typeof settings>): void {
    this.settings = changed
    if (this.characteristics) this.start().catch(this.context.report)
  }

  protected async start(): Promise<void> {
    const offered = (this.characteristics ?? []).filter(canSubscribe).map(({ port }) => port)
    const words = this.settings.subscribe
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(shortUuid)
    for (const port of words.includes('all') ? offered : words) {
      if (offered.includes(port)) await this.subscribe(port).catch(this.context.report)
      else this.context.report(new UserError(`The device has no characteristic ${port} that notifies.`))
    }
  }
}

export default defineDevice({
  id: 'gatt',
  title: 'Any BLE peripheral',
  group: 'buses',
  description: 'A GATT browser: read, write and subscribe. Its simulator is a WiER.',
  links: ['ble'],
  baudRate: null,
  settings,
  controls: wierControls,
  createDecoder: (_settings, sink) => new GattDecoder(sink),
  createDriver: (context) => new BrowserDriver(context),
  createSimulator: ({ random, controls, wire }) => new GattSimulator(new WierFirmware(random, controls), wire),
})
