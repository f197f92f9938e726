import type { Direction } from '../../model/event'
import type { Sink } from '../decoder'
import type { Exchange } from './exchanges'
import type { Finding } from './findings'
import { Handles } from './handles'
import type { Command, Generation, Message, Said } from './messages'
import { afterAnswer, afterCommand, type ModuleState, UNKNOWN_MODULE } from './module-state'
import type { Plan } from './plan'
import { versionAdvice } from './silabs/advice'
import { type ApiFile, bluetoothFile } from './silabs/api'
import { afterSilabs, learnSilabsHandles, stackVersionIn } from './silabs/follow'

/** Follows what a module is doing and what its handles are, and notices when it reboots. */
export class ModuleWatch {
  state: ModuleState = UNKNOWN_MODULE
  readonly handles = new Handles()
  /** False until the module has spoken: a boot is then its power-up. */
  private running = false
  /** The reset command whose boot is still to come. */
  private reset: Exchange | null = null

  /** `only` is the one direction that was captured, if not both. */
  constructor(
    private readonly sink: Pick<Sink, 'warn'>,
    private readonly files: readonly ApiFile[] | null,
    private readonly report: (finding: Finding) => void,
    public only: Direction | null,
  ) {}

  /** `said` is the decoded frame, for the messages that need it. */
  see(generation: Generation, plan: Plan, said: Said | null, exchange: Exchange | null, failed: boolean): void {
    const { kind, role } = plan
    const isSilabs = generation === 'silabs'
    if (said && !isSilabs) this.handles.see(said as Message)
    if (kind === 'command') {
      if (role === 'reset') this.reset = exchange
      if (said && (role === 'reset' || this.only === 'tx' || exchange?.doubt === 'overtaken'))
        this.accept(said, isSilabs)
      return
    }
    if (role === 'boot') this.boot(plan.name)
    // After the bootloader's own boot event, that of the stack is due.
    if (plan.spec || isSilabs) this.running = plan.name !== 'dfu_boot'
    // Over USB no boot event comes, so an answer to a later command is what shows that a reset is over.
    if (exchange && this.reset?.name === 'system_reset' && exchange.number > this.reset.number) this.reset = null
    if (role === 'advert' && this.state.activity === null) this.state = { ...this.state, activity: 'scanning' }
    if (kind === 'response' && failed) return
    if (kind === 'response' && exchange?.said) this.accept(exchange.said, isSilabs)
    if (said && !isSilabs) this.state = afterAnswer(this.state, said as Message)
    else if (said) {
      learnSilabsHandles(this.handles, said, exchange?.said?.params)
      this.followSilabs(said)
      if (stackVersionIn(said)) this.adviseOnVersion()
    }
  }

  resume(state: ModuleState): void {
    this.state = state
    if (state.generation === 'silabs') this.adviseOnVersion()
  }

  interrupt(): void {
    this.running = false
    this.state = { ...this.state, activity: null, connections: [] }
  }

  private adviseOnVersion(): void {
    const stack = this.state.version?.split(' ')[0]
    const advice = stack && versionAdvice(stack, this.files)
    if (advice) this.sink.warn(advice)
  }

  private accept(command: Said, isSilabs: boolean): void {
    if (isSilabs) this.followSilabs(command)
    else this.state = afterCommand(this.state, command as Command)
  }

  private followSilabs(said: Said): void {
    const state = afterSilabs(this.state, said)
    // With no file, the messages that would end a boot's idleness cannot be told.
    this.state = state.activity === null || bluetoothFile(this.files) ? state : { ...state, activity: null }
  }

  private boot(name: string): void {
    if (this.running && !this.reset) {
      const blind = this.only === 'rx'
      const cause = blind ? 'A reset command would not show in this one direction.' : 'No reset command came before.'
      const what = name === 'dfu_boot' ? 'rebooted into its bootloader' : 'rebooted'
      const message = `The module ${what} unexpectedly. ${cause} Check its supply and its reset pin.`
      this.report({ code: 'unexpected-reboot', mild: blind, message })
    }
    this.reset = null
  }
}
