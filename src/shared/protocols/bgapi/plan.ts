import type { MessageCount } from './counts'
import type { FrameFacts } from './events'
import type { Kind, MessageSpec, ParamSpec } from './messages'
import { type Role, roleOf } from './roles'
import { hasJointRules, isLimited } from './rules'

const MAX_KEPT = 1024

/** How the frames of one message are followed: where its telling fields lie, worked out once. */
export class Plan {
  readonly role: Role | null
  /** Its frames are decoded, for the module's state. */
  readonly changesState: boolean
  readonly error: ParamSpec | null
  readonly handle: ParamSpec | null
  readonly connection: ParamSpec | null
  /** The array that it ends in. */
  readonly value: ParamSpec | null
  /** What tells a notification from a value that was read. */
  readonly valueKind: ParamSpec | null
  /** Those whose values a module may refuse. */
  readonly limited: readonly ParamSpec[]
  readonly hasJointRules: boolean
  /** Whether its handle is a peer's, rather than the module's own. */
  readonly ofPeer: boolean
  /** The payload lengths that have been reported as not its own. */
  readonly misfits = new Set<number>()
  /** The last row's facts for each handle, which most rows share. */
  private readonly facts = new Map<number | undefined, FrameFacts>()

  constructor(
    readonly spec: MessageSpec | null,
    readonly kind: Kind,
    readonly name: string,
    /** Its name in a sentence. */
    readonly label: string,
    readonly className: string | undefined,
    /** For a command: whether the module answers it. */
    readonly answered: boolean,
    readonly count: MessageCount,
  ) {
    const params = spec?.params ?? []
    const placed = params.filter(({ offset }) => offset <= (spec?.arrays.at(0)?.offset ?? Infinity))
    const find = (test: (param: ParamSpec) => boolean): ParamSpec | null => placed.find(test) ?? null
    this.role = spec && roleOf(kind, name)
    this.changesState = ['state', 'boot', 'reset', 'closed'].includes(this.role ?? '')
    this.error = find(({ type }) => type === 'error')
    this.handle = find(({ type }) => type === 'handle')
    this.connection = find(({ name, wire }) => name === 'connection' && wire === 'u8')
    this.value = find((param) => param === params.at(-1) && param === spec?.arrays.at(0))
    this.valueKind = find(({ type }) => type === 'valueType' || type === 'opcode')
    this.limited = kind === 'command' ? params.filter(isLimited) : []
    this.hasJointRules = spec !== null && hasJointRules(spec)
    this.ofPeer = className === 'attclient' || className === 'gatt'
  }

  /** The same object for the same facts, so that a row costs nothing to make or to store. */
  factsFor(
    handle: number | undefined,
    attribute: string | undefined,
    error: string | undefined,
    prefix: number | undefined,
    wrapper: FrameFacts['wrapper'],
    misfit: FrameFacts['misfit'],
  ): FrameFacts {
    const known = this.facts.get(handle)
    const isSame = known && known.attribute === attribute && known.error === error && known.prefix === prefix
    if (isSame && known.wrapper === wrapper && known.misfit === misfit) return known
    const { kind, name, spec } = this
    const layout = spec && spec.device !== 0 ? spec.layout : undefined
    const facts = { kind, name, class: this.className, prefix, handle, attribute, error, wrapper, misfit, layout }
    if (this.facts.size >= MAX_KEPT) this.facts.clear()
    this.facts.set(handle, facts)
    return facts
  }
}
