import type { Clock } from '../system/clock'
import { type Feature, Workbench } from '../workbench/workbench'

const features = Object.values(import.meta.glob<Feature>('./**/feature.ts', { eager: true, import: 'default' }))

export const createWorkbench = (dataFolder: string, clock?: Clock): Workbench =>
  new Workbench(dataFolder, features, clock)
