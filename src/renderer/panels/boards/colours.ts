import { computed, ref } from 'vue'
import type { BoardChannel } from '@shared/protocols/board/layout'
import { palette } from '../../state/theme'
import { previewLayout } from './draft'

/** The field of the form that the pointer or the focus is on. The hex view lights its bytes. */
export const pointedPath = ref<string | null>(null)

const ownerOf = (path: string): string => path.replace(/\.bits\[\d+\]$/, '')

export const colourOfChannel = ({ slots }: BoardChannel): string | undefined =>
  fieldColours.value.get(ownerOf(slots.flat()[0].path))

/** By each field's path. Values take the traces' colours in turn, and the framing has none of those. */
export const fieldColours = computed(() => {
  const { traces, muted, text } = palette.value
  const { kinds = [], channels = [] } = previewLayout.value ?? {}
  const values = [...new Set(channels.flatMap(({ slots }) => slots.flat().map(({ path }) => ownerOf(path))))]
  const colourOf = (path: string, use: string): string =>
    values.includes(path)
      ? traces[values.indexOf(path) % (traces.length - 1)]
      : use === 'skip'
        ? 'transparent'
        : use === 'value'
          ? text
          : muted
  return new Map(kinds.flatMap(({ spans }) => spans.map(({ path, use }) => [path, colourOf(path, use)] as const)))
})
