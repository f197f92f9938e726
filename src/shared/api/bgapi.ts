import { z } from 'zod'
import type { Counts } from '../protocols/bgapi/counts'
import type { ApiFile } from '../protocols/bgapi/silabs/api'
import { command } from './contract'
import { portPath, serialOptions } from './serial'

const DIFFERENT_PORTS = 'the two ports must differ'

export const tapOptions = serialOptions
  .extend({
    /** What `path` carries: `rx` is from the module to its host. */
    direction: z.enum(['rx', 'tx']).default('rx'),
    /** The port for the other direction; empty for none. */
    otherPath: z.string().trim().max(1024).default(''),
    /** USB adapters deliver bytes in bursts, commonly every 16 ms, so two ports agree on time only this well. */
    skewMs: z.number().min(0).max(1000).default(20),
  })
  .refine(({ path, otherPath }) => path !== otherPath, DIFFERENT_PORTS)

/** `path` is the module's port. */
export const proxyOptions = serialOptions
  .extend({ hostPath: z.string('give the port that the host is on').pipe(portPath) })
  .refine(({ path, hostPath }) => path !== hostPath, DIFFERENT_PORTS)

/** Reads an .xapi file, and remembers it for the modules and files to come. */
export const loadApiFile = command(
  'bgapi.loadApi',
  z.object({ path: z.string().min(1).max(4096), announce: z.boolean().default(false) }),
).returns<ApiFile>()
export const forgetApiFiles = command('bgapi.forgetApi', z.object({})).returns()
/** The counts at the end of the session that is shown, wherever its position is. */
export const fetchFinalCounts = command(
  'bgapi.finalCounts',
  z.object({ sourceId: z.string() }),
).returns<Counts | null>()
