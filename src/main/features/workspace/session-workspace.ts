import { randomUUID } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import { type FilterSettings, NO_FILTER } from '@shared/analysis/display-filter'
import type { Arrangement, Workspace } from '@shared/api/workspace'
import type { Session } from '../../recording/session'
import type { DisplayFilters } from '../filters/display-filters'
import { partOfBoard, withBoard } from './channel-keys'
import { type KeptWorkspaces, usualWorkspace } from './kept-workspaces'

/** How one session is arranged. Each change is kept under its file, or under each of its boards. */
export class SessionWorkspace {
  /** The channels whose filters were restored, and not yet changed or accepted. */
  readonly restored = new Set<string>()
  private current = usualWorkspace()
  private stamp = randomUUID()
  /** The channels whose kept filters wait for them to appear. */
  private readonly awaited = new Set<string>()
  /** By source id, the key that it is kept under. */
  private readonly boards = new Map<string, string>()

  constructor(
    private readonly session: Session,
    private readonly kept: KeptWorkspaces,
    private readonly filters: DisplayFilters,
    private readonly fileKey: (() => string) | null,
  ) {
    if (fileKey) this.current = kept.use(fileKey()) ?? this.current
    for (const channelId of Object.keys(this.current.filters)) this.awaited.add(channelId)
  }

  get summary(): Workspace {
    const { plot, panes, traffic } = this.current
    return { sessionId: this.session.id, stamp: this.stamp, plot, panes, traffic }
  }

  addBoard(sourceId: string, key: string): void {
    const part = this.kept.use(key)
    if (part) {
      this.current = withBoard(this.current, part, sourceId, this.boards.size === 0)
      for (const name of Object.keys(part.filters)) this.awaited.add(`${sourceId}/${name}`)
      this.stamp = randomUUID()
    }
    this.boards.set(sourceId, key)
  }

  arrange(stamp: string, arrangement: Arrangement): void {
    const arranged = { ...this.current, ...arrangement }
    if (stamp !== this.stamp || isDeepStrictEqual(arranged, this.current)) return
    this.current = arranged
    this.keep()
  }

  noteFilter(channelId: string, settings: FilterSettings | null): void {
    const others = Object.entries(this.current.filters).filter(([id]) => id !== channelId)
    this.current = {
      ...this.current,
      filters: Object.fromEntries(settings ? [...others, [channelId, settings]] : others),
    }
    this.awaited.delete(channelId)
    this.restored.delete(channelId)
    this.keep()
  }

  restoreFilters(): void {
    for (const channel of this.session.channels) {
      if (channel.untimed || !this.awaited.delete(channel.id)) continue
      this.filters.change(this.session, channel, this.current.filters[channel.id])
      this.restored.add(channel.id)
    }
  }

  reset(): void {
    for (const channel of this.session.channels)
      if (!channel.untimed && channel.id in this.current.filters) this.filters.change(this.session, channel, NO_FILTER)
    this.awaited.clear()
    this.current = usualWorkspace()
    this.stamp = randomUUID()
    this.keep()
  }

  private keep(): void {
    if (this.fileKey) this.kept.put(this.fileKey(), this.current)
    for (const [sourceId, key] of this.boards)
      if (this.session.sources.has(sourceId)) this.kept.put(key, partOfBoard(this.current, sourceId))
  }
}
