import { computed } from 'vue'
import { measuredRoles } from '@shared/api/measuring'
import { useTopic } from '../../host/workbench'
import { channels } from '../../state/session'

const roles = useTopic(measuredRoles)

/** The channels whose beats or breaths are found. */
export const measuredChannels = computed(() => channels.value.filter(({ role }) => roles.value.includes(role)))
