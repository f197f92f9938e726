import { BreathDetector } from '../breaths/detector'
import type { Method } from '../method'

export default {
  role: 'resp',
  kind: 'breath',
  description: 'find the breaths and the breathing rate',
  quantity: 'breath-rate',
  label: 'Breathing rate',
  minimumRate: 4,
  band: [0.08, 0.7],
  ampleBandShare: 0.8,
  longestInterval: 20,
  longestBridge: 0.5,
  delay: 5,
  averaging: 30,
  inspection: 16,
  // Monitors scale respiration to fill their range, and a deep breath stays readable with both ends cut off.
  clippedShare: 0.8,
  createDetector: (sampleRate, sink) => new BreathDetector(sampleRate, sink),
} satisfies Method
