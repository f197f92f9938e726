import { z } from 'zod'

export const MAX_LINE_BYTES = 4096
export const MAX_TEXT_CHANNELS = 128
/** A line this long with more numbers than there can be channels is one signal, printed with no line ends. */
export const RUN_ON_BYTES = 2048

/** Devices that speak text lines extend this. */
export const textSettings = z.object({
  rate: z.number().positive().max(1e7).nullable().default(null).meta({
    title: 'Sample rate',
    unit: 'Hz',
    description: 'Leave empty to take time from the lines’ own stamps, or else from their arrival.',
  }),
  timeColumn: z.string().max(80).default('').meta({
    title: 'Time column',
    description: 'A label, or ch1, ch2, … It takes the place of the rate.',
  }),
  timeUnit: z
    .enum(['auto', 'ms', 's', 'us', 'ns', 'rtc', 'step-ms', 'step-s', 'step-us'])
    .default('auto')
    .meta({
      title: 'Time column holds',
      labels: {
        auto: 'what it looks like',
        ms: 'milliseconds',
        s: 'seconds',
        us: 'microseconds',
        ns: 'nanoseconds',
        rtc: 'ticks of 32,768 Hz',
        'step-ms': 'ms since last line',
        'step-s': 's since last line',
        'step-us': 'µs since last line',
      },
    }),
  numbers: z
    .enum(['auto', 'decimal', 'hex'])
    .default('auto')
    .meta({ title: 'Numbers are', labels: { auto: 'what they look like', decimal: 'decimal', hex: 'hex' } }),
  commas: z
    .enum(['auto', 'thousands', 'decimal', 'separator'])
    .default('auto')
    .meta({
      title: 'A comma in a number is',
      labels: {
        auto: 'what it looks like',
        thousands: 'a mark of thousands',
        decimal: 'a decimal comma',
        separator: 'a separator of values',
      },
    }),
  lists: z
    .enum(['auto', 'channels', 'samples'])
    .default('auto')
    .meta({
      title: 'A list of values is',
      labels: { auto: 'channels; warn if long', channels: 'a channel each', samples: 'samples of one signal' },
    }),
  findClocks: z.boolean().default(true).meta({
    title: 'Find clocks and counters',
    description: 'A label such as millis or seq is then used, not plotted.',
  }),
  /** Channels are named by all the text before the colon, unit and all, as in the first release's recordings. */
  wholeLabels: z.boolean().default(false),
})
export type TextSettings = z.infer<typeof textSettings>
export type TimeUnit = Exclude<TextSettings['timeUnit'], 'auto'>
