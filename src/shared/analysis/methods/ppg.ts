import type { Method } from '../method'
import { DELAY_SECONDS, PulseDetector } from '../ppg/pulse-detector'

export default {
  role: 'ppg',
  kind: 'beat',
  description: 'find the systolic peaks, the pulse rate and its variability',
  quantity: 'pulse-rate',
  label: 'Pulse rate',
  minimumRate: 15,
  band: [0.6, 4],
  ampleBandShare: 0.8,
  longestInterval: 3,
  longestBridge: 0.1,
  delay: DELAY_SECONDS,
  averaging: 8,
  inspection: 3,
  clippedShare: 0.6,
  createDetector: (sampleRate, sink) => new PulseDetector(sampleRate, sink),
} satisfies Method
