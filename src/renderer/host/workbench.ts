import { computed, type ComputedRef, ref, shallowReactive, toRaw } from 'vue'
import type { z } from 'zod'
import type { Bridge } from '@shared/api/bridge'
import type { Command, Topic } from '@shared/api/contract'
import { UserError } from '@shared/util/errors'
import { WebBridge } from './web-bridge'

declare global {
  interface Window {
    /** Set by the preload script on the desktop. */
    vitalbench?: Bridge<File>
  }
}

export const reachable = ref(true)
export const bridge: Bridge<File> = window.vitalbench ?? new WebBridge((state) => (reachable.value = state))

const topics = shallowReactive(new Map<string, unknown>())
bridge.onTopics((update) => Object.entries(update).forEach(([name, value]) => topics.set(name, value)))

/** The latest value of a topic. */
export function useTopic<Value>(topic: Topic<Value>): ComputedRef<Value> {
  return computed(() => (topics.get(topic.name) === undefined ? topic.initial : (topics.get(topic.name) as Value)))
}

/** Vue's proxies cannot cross Electron's IPC. */
function plain(value: unknown): unknown {
  const raw: unknown = toRaw(value)
  if (typeof raw !== 'object' || raw === null || ArrayBuffer.isView(raw)) return raw
  return Array.isArray(raw)
    ? raw.map(plain)
    : Object.fromEntries(
        Object.entries(raw).flatMap(([key, inner]) => (inner === undefined ? [] : [[key, plain(inner)]])),
      )
}

const lastFailures = new Map<string, string>()
/** Gives the message with which a command last failed, when it next succeeds. */
export const onMended = new Set<(message: string) => void>()

/** Throws a `UserError`, which the window shows unless the caller catches it. */
export async function call<Args extends z.ZodType, Result>(
  command: Command<Args, Result>,
  args: z.input<Args>,
): Promise<Result> {
  const reply = await bridge.call(command.name, plain(args))
  if (!reply.ok) {
    lastFailures.set(command.name, reply.message)
    throw new UserError(reply.message)
  }
  const mended = lastFailures.get(command.name)
  lastFailures.delete(command.name)
  if (mended !== undefined) for (const listener of onMended) listener(mended)
  return reply.value as Result
}
