import type { z } from 'zod'

/** A named operation that the window asks of the workbench. Its arguments are checked on arrival. */
export interface Command<Args extends z.ZodType, Result> {
  readonly name: string
  readonly args: Args
  /** Never set: it carries the result's type. */
  readonly result?: Result
}

/** A value that the workbench streams to its windows. A slow or reloaded window gets the latest. */
export interface Topic<Value> {
  readonly name: string
  readonly initial: Value
}

export function command<Args extends z.ZodType>(name: string, args: Args) {
  return { returns: <Result = void>(): Command<Args, Result> => ({ name, args }) }
}

export const topic = <Value>(name: string, initial: Value): Topic<Value> => ({ name, initial })

export type Reply = { readonly ok: true; readonly value: unknown } | { readonly ok: false; readonly message: string }

/** The topics that changed, by name. */
export type TopicUpdate = Readonly<Record<string, unknown>>
