import { z } from 'zod'
import { calibration } from '../../model/calibration'
import { textSettings } from '../text/settings'

export const PPG_MONITOR = 'ppg-monitor'

const column = (title: string, usual: string) =>
  z
    .string()
    .max(80)
    .default('')
    .meta({ title, description: `A label; without labels, ch1, ch2, … Empty finds ${usual}.` })
const coefficient = (value: number) => z.number().min(-1e4).max(1e4).default(value)

export const monitorSettings = textSettings.extend({
  pulseColumn: column('Pulse column', 'ppg or ir'),
  redColumn: column('Red column', 'red'),
  infraredColumn: column('Infrared column', 'ir'),
  temperatureColumn: column('Temperature column', 'temp'),
  temperatureForm: z
    .enum(['degrees', 'ds1822'])
    .default('degrees')
    .meta({ title: 'Temperature comes as', labels: { degrees: 'degrees', ds1822: 'DS1822 word' } }),
  temperatureError: z.number().min(0).max(50).default(0.1).meta({ title: 'Thermometer error', unit: '°C' }),
  sensor: z.string().min(1).max(80).default('unnamed').meta({
    title: 'Sensor and wearer',
    description: 'The glucose fit is kept under this name.',
  }),
  /** SpO2 = spo2Constant + spo2Linear x R + spo2Square x R². */
  spo2Constant: coefficient(110),
  spo2Linear: coefficient(-25),
  spo2Square: coefficient(0),
  /** The fit in force. The workbench sets it, so that recordings include it. */
  glucoseFit: calibration.nullable().default(null),
})
export type MonitorSettings = z.infer<typeof monitorSettings>

const USUAL_NAMES = {
  pulseColumn: /ppg|pleth|^pulse$|^signal$|^ch1$|^(ir|infra-?red)(?![a-z])/i,
  redColumn: /^red(?![a-z])/i,
  infraredColumn: /^(ir|infra-?red)(?![a-z])/i,
  temperatureColumn: /^temp(?!o)/i,
}
export type ColumnKind = keyof typeof USUAL_NAMES

export function isColumn(settings: MonitorSettings, kind: ColumnKind, name: string): boolean {
  return settings[kind] ? settings[kind].toLowerCase() === name.toLowerCase() : USUAL_NAMES[kind].test(name)
}
