import { z } from 'zod'
import { command } from './contract'

export const startRun = command('stm32.start', z.object({ sourceId: z.string() })).returns()
