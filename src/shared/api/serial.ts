import { z } from 'zod'
import { topic } from './contract'

/** Line settings, which the links that use two ports share with the plain one. */
export const serialLine = z.object({
  baudRate: z.int().min(50).max(20_000_000).default(115200),
  dataBits: z.literal([5, 6, 7, 8]).default(8),
  parity: z.enum(['none', 'even', 'odd', 'mark', 'space']).default('none'),
  stopBits: z.literal([1, 1.5, 2]).default(1),
  rtscts: z.boolean().default(false),
  dtr: z.boolean().default(true),
  rts: z.boolean().default(true),
})

export interface Framings {
  readonly parities: readonly string[]
  readonly stopBits: readonly number[]
}

/** serialport has mark and space parity and 1.5 stop bits only on Windows. */
export const framingsOn = (platform: string): Framings =>
  platform === 'win32'
    ? { parities: ['none', 'even', 'odd', 'mark', 'space'], stopBits: [1, 1.5, 2] }
    : { parities: ['none', 'even', 'odd'], stopBits: [1, 2] }

/** Those of the computer that has the ports, which need not be the one that shows the window. */
export const framings = topic<Framings>('serial.framings', framingsOn(''))

export const portPath = z.string().trim().min(1, 'choose a port or type its path').max(1024)
export const serialOptions = serialLine.extend({ path: portPath })
export type SerialOptions = z.infer<typeof serialOptions>
