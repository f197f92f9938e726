import type { Component } from 'vue'
import type { LinkRequest } from '@shared/api/sources'

export type LinkOptions = LinkRequest['options']

/** The part of the connect dialog for one kind of link. Each `links/<kind>/link-form.ts` exports one. */
export interface LinkForm {
  readonly kind: string
  readonly title: string
  /** Takes the link's options as `v-model` and the `DeviceSummary` as the prop `device`. */
  readonly component: Component
}
