import type { Method } from '../method'
import { QrsDetector } from '../qrs/detector'

export default {
  role: 'ecg',
  kind: 'beat',
  description: 'find the R peaks, the heart rate and its variability',
  quantity: 'heart-rate',
  label: 'Heart rate',
  minimumRate: 40,
  band: [5, 30],
  ampleBandShare: 0.1,
  longestInterval: 4,
  longestBridge: 0.06,
  delay: 1.9,
  averaging: 8,
  inspection: 2.6,
  clippedShare: 0.4,
  createDetector: (sampleRate, sink) => new QrsDetector(sampleRate, sink),
} satisfies Method
