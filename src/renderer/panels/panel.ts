import type { Component } from 'vue'
import type { SourceSummary } from '@shared/api/session'

export interface Panel {
  readonly id: string
  readonly title: string
  /**
   * `side` and `bottom` are tabs beside and below the plot, and get the selected source as the prop `source`.
   * A `page` is a tool that takes the plot's place. A `banner` is always mounted, under the top bar.
   */
  readonly place: 'side' | 'bottom' | 'page' | 'banner'
  /** Lower comes first, and the first tab is shown by default. A device's own panel has 0. */
  readonly order: number
  readonly component: Component
  /** For pages: its icon in the list of tools, from `@lucide/vue`. */
  readonly icon?: Component
  /** For tabs: whether to offer it for the selected source. It may read any reactive state. */
  readonly when?: (source: SourceSummary) => boolean
}

/** Each `panels/<name>/panels.ts` exports its panels through this. */
export const definePanels = (...panels: Panel[]): Panel[] => panels
