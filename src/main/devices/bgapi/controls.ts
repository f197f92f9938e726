import { z } from 'zod'
import { RATES } from '@shared/protocols/wier/config'
import { wierControls } from '../wier/controls'

const share = (title: string, description: string) =>
  z.number().min(0).max(100).default(0).meta({ title, unit: '%', description })

export const controls = z.object({
  plays: z
    .enum(['wier-link', 'dongle', 'efr32-link', 'efr32'])
    .default('wier-link')
    .meta({
      title: 'Plays',
      upFront: true,
      labels: {
        'wier-link': 'a WiER’s PIC and BLE112',
        dongle: 'a BLED112 near a WiER',
        'efr32-link': 'an EFR32 and its host',
        efr32: 'an EFR32 near a patch',
      },
    }),
  unanswered: share('No response', 'Of all commands.'),
  refused: share('Out of memory', 'Of the values that the module is to send.'),
  rebootEvery: z.number().min(0).default(0).meta({ title: 'Reboot every', unit: 's', description: '0 is never.' }),
  wrongPrefix: share('Wrong prefix', 'Of the PIC’s commands.'),
  impatient: z.boolean().default(false).meta({ title: 'The PIC waits for no response at all' }),
  failedConnects: share('Failed attempts', 'Of a central’s connections.'),
  wrapper: z
    .enum(['none', 'plain', 'crc'])
    .default('none')
    .meta({ title: 'EFR32’s robust wrapper', labels: { plain: 'without CRC', crc: 'with CRC' } }),
  sampleRate: z.literal(RATES).default(500).meta({ title: 'Rate asked of the PIC', unit: 'Hz' }),
  /** Seconds until a collector connects to the PIC's module. */
  connectAfter: z.number().min(0).default(0.3),
  ...wierControls.shape,
})
export type Controls = z.infer<typeof controls>
