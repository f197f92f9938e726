import { z } from 'zod'
import { GattDecoder } from '@shared/protocols/gatt/decoder'
import { HealthFeed } from '@shared/protocols/gatt/health/feed'
import { readHealthValue } from '@shared/protocols/gatt/health/read-value'
import { canSubscribe, shortUuid, STANDARD, uuidOfPort } from '@shared/protocols/gatt/profile'
import { UserError } from '@shared/util/errors'
import { defineDevice } from '../device'
import { GattDriver } from '../gatt-driver'
import { type GattControls, gattControls } from './controls'
import { simulateChosenSensor } from './simulator'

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
    // A battery level is notified only when it changes. A device that refuses the read still streams.
    const wanted = words.includes('all') ? (this.characteristics ?? []).map(({ port }) => port) : words
    for (const port of wanted) if (uuidOfPort(port) === STANDARD.battery) await this.read(port).catch(() => {})
  }
}

export default defineDevice<z.infer<typeof settings>, GattControls>({
  id: 'gatt',
  title: 'Any BLE peripheral',
  group: 'buses',
  description: 'A GATT browser that also decodes chest straps, oximeters, blood pressure monitors and thermometers.',
  links: ['ble'],
  baudRate: null,
  settings,
  controls: gattControls,
  mayBeSilent: true,
  createDecoder: (_settings, sink) => new GattDecoder(sink, new HealthFeed(sink)),
  createDriver: (context) => new BrowserDriver(context),
  createSimulator: simulateChosenSensor,
  explain({ bytes, direction, fields }) {
    const port = fields && 'characteristic' in fields ? fields.characteristic : null
    if (!bytes || direction === 'tx' || typeof port !== 'string') return []
    return [...(readHealthValue(uuidOfPort(port), bytes)?.parts ?? [])]
  },
})
