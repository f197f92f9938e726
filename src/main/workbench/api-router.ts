import type { z } from 'zod'
import type { Command, Reply, Topic, TopicUpdate } from '@shared/api/contract'
import { checked } from '@shared/util/checked'
import { UserError } from '@shared/util/errors'
import { explainError } from '../system/file-errors'
import { Listeners } from '../system/listeners'

/** A window's end of the topics. It gets a new update only after it has acknowledged the last. */
export class Subscriber {
  private readonly changed = new Map<string, unknown>()
  private awaitingAck = false

  constructor(private readonly send: (update: TopicUpdate) => void) {}

  offer(name: string, value: unknown): void {
    if (this.changed.size === 0) queueMicrotask(() => this.flush())
    this.changed.set(name, value)
  }

  acknowledge(): void {
    this.awaitingAck = false
    this.flush()
  }

  private flush(): void {
    if (this.awaitingAck || this.changed.size === 0) return
    const update = Object.fromEntries(this.changed)
    this.changed.clear()
    this.awaitingAck = true
    this.send(update)
  }
}

/** The one guarded entry to the workbench, whichever host carries the calls. */
export class ApiRouter {
  /** A window was closed or reloaded. */
  readonly onUnsubscribe = new Listeners()
  private readonly handlers = new Map<string, (args: unknown) => unknown>()
  private readonly topics = new Map<string, { value: unknown; text: string }>()
  private readonly subscribers = new Set<Subscriber>()

  get hasSubscribers(): boolean {
    return this.subscribers.size > 0
  }

  handle<Args extends z.ZodType, Result>(
    command: Command<Args, Result>,
    handler: (args: z.output<Args>) => NoInfer<Result> | Promise<NoInfer<Result>>,
  ): void {
    if (this.handlers.has(command.name)) throw new Error(`Two handlers for ${command.name}`)
    this.handlers.set(command.name, (args) => handler(checked(command.args, args, 'Invalid input')))
  }

  async call(name: unknown, args: unknown): Promise<Reply> {
    try {
      const handler = typeof name === 'string' ? this.handlers.get(name) : undefined
      if (!handler) throw new UserError('Unknown command.')
      return { ok: true, value: await handler(args) }
    } catch (error) {
      return { ok: false, message: explainError(error) }
    }
  }

  /** Sends nothing if the value is the same as before. Keep values small: they are compared as JSON. */
  publish<Value>(topic: Topic<Value>, value: NoInfer<Value>): void {
    const text = JSON.stringify(value)
    if (this.topics.get(topic.name)?.text === text) return
    this.topics.set(topic.name, { value, text })
    for (const subscriber of this.subscribers) subscriber.offer(topic.name, value)
  }

  subscribe(send: (update: TopicUpdate) => void): Subscriber {
    const subscriber = new Subscriber(send)
    this.subscribers.add(subscriber)
    for (const [name, { value }] of this.topics) subscriber.offer(name, value)
    return subscriber
  }

  unsubscribe(subscriber: Subscriber): void {
    if (this.subscribers.delete(subscriber)) this.onUnsubscribe.emit()
  }
}
