import type { Clock } from '@main/system/clock'
import { createWorkbench } from '@main/features/registry'
import type { Command, Topic } from '@shared/api/contract'
import { connectSource } from '@shared/api/sources'
import type { z } from 'zod'
import { later, tempFolder } from './clean-up'
import { ManualClock } from './manual-clock'

/** The real workbench in this process, called as a window calls it. Its clock is manual unless one is given. */
export function openWorkbench<Time extends Clock = ManualClock>(
  folder = tempFolder(),
  clock = new ManualClock() as Clock as Time,
) {
  const bench = createWorkbench(folder, clock)
  let closing: Promise<void> | undefined
  const close = () => (closing ??= bench.close())
  later(close)

  const topics = new Map<string, unknown>()
  const subscriber = bench.api.subscribe((update) => {
    for (const [name, value] of Object.entries(structuredClone(update))) topics.set(name, value)
    subscriber.acknowledge()
  })

  async function call<Args extends z.ZodType, Result>(command: Command<Args, Result>, args = {} as z.input<Args>) {
    const reply = await bench.api.call(command.name, structuredClone(args))
    if (!reply.ok) throw new Error(reply.message)
    return structuredClone(reply.value) as Result
  }

  function latest<Value>(topic: Topic<Value>) {
    bench.refresh()
    subscriber.acknowledge()
    return (topics.get(topic.name) ?? topic.initial) as Value
  }

  const simulate = (device: string, settings = {}, controls = {}) =>
    call(connectSource, { device, settings, link: { kind: 'simulator', options: { controls } } })

  return { bench, clock, folder, call, latest, simulate, close }
}
