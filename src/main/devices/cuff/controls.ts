import { z } from 'zod'
import { manifoldControls } from './manifold'

const quantity = (title: string, unit: string, min: number, max: number, usual: number) =>
  z.number().min(min).max(max).default(usual).meta({ title, unit })

export const controls = z.object({
  mode: z
    .enum(['hold', 'sealed', 'deflation', 'steps', 'inflation'])
    .default('hold')
    .meta({
      title: 'Rig',
      labels: {
        hold: 'holds the pressure',
        sealed: 'pumps, then seals',
        deflation: 'arm, deflating',
        steps: 'arm, in steps',
        inflation: 'arm, inflating',
      },
    }),
  pressure: quantity('Set pressure', 'mmHg', 0, 400, 0),
  fault: z
    .enum(['none', 'blocked', 'clipped', 'stalled', 'reversed', 'movement'])
    .default('none')
    .meta({
      title: 'Fault',
      labels: {
        blocked: 'blocked hose',
        clipped: 'clipped ADC',
        stalled: 'stalled stream',
        reversed: 'reversed sensor',
        movement: 'moving arm',
      },
    }),
  ...manifoldControls,
  offset: quantity('Offset', 'mmHg', -50, 50, 12),
  gainError: quantity('Gain error', '%', -20, 20, 3),
  bow: quantity('Bow', 'mmHg', -20, 20, 0.8),
  hysteresis: quantity('Hysteresis', 'mmHg', 0, 20, 0.4),
  noise: quantity('Noise', 'mmHg', 0, 20, 0.03),
  leak: quantity('Leak at 250', 'mmHg/min', 0, 100, 2),
  systolic: quantity('Systolic', 'mmHg', 60, 260, 120),
  diastolic: quantity('Diastolic', 'mmHg', 25, 200, 80),
  heartRate: quantity('Heart rate', '/min', 35, 200, 72),
  pulseSize: quantity('Pulse size', 'mmHg', 0, 6, 2),
  inflateTo: quantity('Inflate to', 'mmHg', 60, 320, 170),
  rampRate: quantity('Ramp', 'mmHg/s', 1, 40, 4),
  stepSize: quantity('Step', 'mmHg', 2, 20, 8),
  stepBeats: quantity('Step length', 'beats', 1, 10, 3),
})
export type Controls = z.infer<typeof controls>
