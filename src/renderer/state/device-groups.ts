import { computed } from 'vue'
import { DEVICE_GROUPS } from '@shared/api/sources'
import { devices } from './session'

/** The devices as lists show them: by group, and by title within each. */
export const deviceGroups = computed(() =>
  Object.entries(DEVICE_GROUPS)
    .map(([id, title]) => ({
      id,
      title,
      devices: devices.value
        .filter(({ group }) => group === id)
        .sort((one, other) => one.title.localeCompare(other.title)),
    }))
    .filter((group) => group.devices.length > 0),
)

export const deviceChoices = computed(() =>
  deviceGroups.value.flatMap((group) =>
    group.devices.map(({ id, title }) => ({ value: id, label: title, group: group.title })),
  ),
)
