import { z } from 'zod'
import { wierControls } from '../wier/controls'

export const SENSOR_NAMES = {
  strap: 'Chest strap',
  oximeter: 'Pulse oximeter',
  pressure: 'Blood pressure monitor',
  thermometer: 'Thermometer',
  faulty: 'Faulty sensor',
} as const
export type SensorKind = keyof typeof SENSOR_NAMES

const { heartRate, contactLost, battery, ...ofWier } = wierControls.shape

export const gattControls = z.object({
  sensor: z
    .enum(['wier', 'strap', 'oximeter', 'pressure', 'thermometer', 'faulty'])
    .default('wier')
    .meta({
      title: 'Plays',
      description: 'A change drops the link, which comes back with the new services.',
      labels: { wier: 'WiER monitor', ...SENSOR_NAMES },
    }),
  heartRate,
  spo2: z.int().min(50).max(100).default(97).meta({ title: 'SpO₂', unit: '%' }),
  systolic: z.int().min(60).max(250).default(120).meta({ title: 'Systolic', unit: 'mmHg' }),
  diastolic: z.int().min(30).max(150).default(80).meta({ title: 'Diastolic', unit: 'mmHg' }),
  temperature: z.number().min(20).max(45).default(36.8).meta({ title: 'Temperature', unit: '°C' }),
  otherUnits: z.boolean().default(false).meta({ title: 'Send kPa and °F' }),
  contactLost,
  battery,
  ...ofWier,
})
export type GattControls = z.infer<typeof gattControls>
