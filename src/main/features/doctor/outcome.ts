import type { Check } from '@shared/api/doctor'
import type { Obstacle } from '../../system/electron-runtime'

export type Outcome = Omit<Check, 'id' | 'title'>

export const ok = (detail: string): Outcome => ({ status: 'ok', detail, cure: null })
export const warning = ({ cause, cure }: Obstacle): Outcome => ({ status: 'warning', detail: cause, cure })
export const failed = (obstacle: Obstacle): Outcome => ({ ...warning(obstacle), status: 'failed' })
