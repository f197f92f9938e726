const MAX_KEPT = 256

interface ResponseAhead {
  readonly key: number
  readonly time: number
  /** On a tap, the exchange's number that is kept for its command. */
  readonly number?: number
  /** Its command cannot have gone unread, and so is still to come. */
  readonly isAhead?: boolean
}

/** Responses that may have been read before their commands, oldest first. */
export class ResponsesAhead {
  private readonly responses: ResponseAhead[] = []

  add(response: ResponseAhead): void {
    if (this.responses.push(response) > MAX_KEPT) this.responses.shift()
  }

  /** Takes the oldest with this key, of those that came at most `seconds` before `time`. Older ones are forgotten. */
  claim(key: number, time: number, seconds: number): ResponseAhead | undefined {
    const { responses } = this
    while (responses.length > 0 && !(time - responses[0].time <= seconds)) responses.shift()
    if (responses.length === 0) return undefined
    const index = responses.findIndex((response) => response.key === key)
    return index < 0 ? undefined : responses.splice(index, 1)[0]
  }
}
