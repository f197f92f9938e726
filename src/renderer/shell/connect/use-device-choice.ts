import { computed, shallowRef } from 'vue'
import { savedBoards } from '@shared/api/boards'
import type { DeviceMatch } from '@shared/api/detect'
import { settingsValues } from '@shared/api/sources'
import { readDescription } from '@shared/protocols/board/description'
import { useTopic } from '../../host/workbench'
import { deviceChoices } from '../../state/device-groups'
import { deviceOf, devices } from '../../state/session'

export const DESCRIBED_DEVICE = 'board'
const SAVED = 'saved:'
const UNSAVED = 'unsaved'

export type DeviceChoice = Pick<DeviceMatch, 'device' | 'settings'>

/** The dialog's device and its settings. A saved board is the described device with that description. */
export function useDeviceChoice(initial: string | undefined) {
  const saved = useTopic(savedBoards)
  const choiceOf = (key: string): DeviceChoice => {
    const board = saved.value.find(({ name }) => SAVED + name === key)
    if (board) return { device: DESCRIBED_DEVICE, settings: { description: settingsValues.parse(board.description) } }
    return { device: deviceOf(key) ? key : 'text', settings: {} }
  }
  const choice = shallowRef(choiceOf(initial ?? ''))
  const description = computed(() => {
    const { device, settings } = choice.value
    return device === DESCRIBED_DEVICE && settings.description ? readDescription(settings.description) : null
  })
  const savedName = computed(
    () => saved.value.find((board) => JSON.stringify(board.description) === JSON.stringify(description.value))?.name,
  )
  const key = computed(() =>
    savedName.value ? SAVED + savedName.value : description.value ? UNSAVED : choice.value.device,
  )

  const choices = computed(() => {
    const group = 'Your boards'
    const own = saved.value.map(({ name }) => ({ value: SAVED + name, label: name, group }))
    if (key.value === UNSAVED)
      own.push({ value: UNSAVED, label: `${description.value?.title ?? 'Board'} (not saved)`, group })
    return [...own, ...deviceChoices.value]
  })

  const device = computed(() => {
    const summary = deviceOf(choice.value.device) ?? devices.value[0]
    if (!description.value) return summary
    const { note = 'Binary frames, read by this description.', baudRate = summary.baudRate } = description.value
    return { ...summary, description: note, baudRate }
  })

  return { choice, choiceOf, choices, key, device, description, saved, savedName }
}
