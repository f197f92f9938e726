import { type GattService, STANDARD } from '../gatt/profile'

export const WIER = {
  name: 'WiER monitor',
  service: 'c8634ab0651011e498030800200c9a66',
  samples: 'c8634ab1651011e498030800200c9a66',
  config: 'c8634ab2651011e498030800200c9a66',
} as const

export const INFORMATION = [STANDARD.manufacturer, STANDARD.model, STANDARD.firmware] as const

export const WIER_SERVICES: readonly GattService[] = [
  {
    uuid: STANDARD.informationService,
    characteristics: INFORMATION.map((uuid) => ({ uuid, properties: ['read'] })),
  },
  { uuid: STANDARD.batteryService, characteristics: [{ uuid: STANDARD.battery, properties: ['read', 'notify'] }] },
  {
    uuid: WIER.service,
    characteristics: [
      { uuid: WIER.samples, properties: ['read', 'notify'] },
      { uuid: WIER.config, properties: ['write'] },
    ],
  },
]
