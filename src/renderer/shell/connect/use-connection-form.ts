import { computed, ref, shallowReactive, shallowRef, watch } from 'vue'
import type { Detection } from '@shared/api/detect'
import { recallDevice, type RememberedDevice } from '@shared/api/sources'
import { call } from '../../host/workbench'
import { useDetection } from '../../panels/detect/use-detection'
import { deviceOf, ports, sources } from '../../state/session'
import type { LinkOptions } from '../links/link-form'
import { linkFormsFor } from '../links/registry'
import { keepLastChoice, readLastChoice } from './last-choice'
import { type DeviceChoice, useDeviceChoice } from './use-device-choice'

const SERIAL = 'serial'
export const SIMULATOR = 'simulator'

const isFree = (path: unknown): boolean =>
  !sources.value.some(({ link }) => link && link.state !== 'closed' && link.request.options.path === path)
const isListed = (path: unknown): boolean => ports.value.some((port) => port.path === path)

/** The port that was used last, if it is still there and free, or else the first free USB port. */
function likelyPath(last: ReturnType<typeof readLastChoice>): string {
  const lastPath = last && isFree(last.path) ? last.path : ''
  if (isListed(lastPath)) return lastPath
  return ports.value.find(({ usbId, path }) => usbId && isFree(path))?.path ?? (last?.wasListed ? '' : lastPath)
}

/** A setting that the form does not show, such as an API file, must not pass unseen to other hardware. */
function withShownSettings({ device, settings }: DeviceChoice): DeviceChoice {
  const shown = ['description', ...(deviceOf(device)?.fields.map(({ key }) => key) ?? [])]
  return { device, settings: Object.fromEntries(Object.entries(settings).filter(([key]) => shown.includes(key))) }
}

/** What is remembered of the hardware gives way to what it is heard to send, and both to what the user enters. */
export function useConnectionForm(preset: { device?: string; path?: string }) {
  const last = readLastChoice()
  const picked = useDeviceChoice(preset.device ?? last?.name)
  if (preset.path && !picked.device.value.links.includes(SERIAL)) picked.choice.value = picked.choiceOf('')
  const { choice, device } = picked
  let deviceByHand = preset.device !== undefined

  const forms = computed(() => linkFormsFor(device.value.links))
  const wantedKind = ref(preset.path ? SERIAL : preset.device ? undefined : last?.kind)
  const form = computed(() =>
    wantedKind.value === SIMULATOR
      ? undefined
      : (forms.value.find(({ kind }) => kind === wantedKind.value) ?? forms.value.at(0)),
  )
  const kind = computed({ get: () => form.value?.kind ?? SIMULATOR, set: (chosen) => (wantedKind.value = chosen) })

  // Each kind of link has its own options, but a port stays the same port.
  const path = ref(preset.path ?? likelyPath(last))
  const enteredByKind = shallowReactive(new Map<string, LinkOptions>())
  const entered = computed<LinkOptions>(() => ({ ...enteredByKind.get(kind.value), path: path.value }))
  const known = shallowRef<RememberedDevice | null>(null)
  const isRecalled = computed(
    () =>
      known.value?.device === device.value.id &&
      known.value.link.kind === kind.value &&
      (!picked.description.value ||
        JSON.stringify(known.value.settings.description) === JSON.stringify(choice.value.settings.description)),
  )
  const heardBaudRate = ref<number | null>(null)
  const options = computed<LinkOptions>({
    get: () => ({
      ...(picked.description.value?.parity && { parity: picked.description.value.parity }),
      ...(isRecalled.value && known.value?.link.options),
      ...(heardBaudRate.value !== null && { baudRate: heardBaudRate.value }),
      ...entered.value,
    }),
    set(next) {
      const changed = Object.entries(next).filter(([key, value]) => value !== options.value[key])
      enteredByKind.set(kind.value, { ...entered.value, ...Object.fromEntries(changed) })
      if (typeof next.path === 'string') path.value = next.path
    },
  })

  async function recall(): Promise<void> {
    const asked = hardware.value
    const found = await call(recallDevice, { link: { kind: kind.value, options: options.value } }).catch(() => null)
    if (asked !== hardware.value) return
    if (choice.value.settings === known.value?.settings) choice.value = withShownSettings(choice.value)
    known.value = found && deviceOf(found.device) ? found : null
    const isUntouched = Object.keys(choice.value.settings).length === 0 && isRecalled.value
    if (known.value && (!deviceByHand || isUntouched))
      choice.value = { device: known.value.device, settings: known.value.settings as LinkOptions }
  }
  const hardware = computed(() => JSON.stringify([kind.value, path.value, entered.value.target]))
  watch(hardware, recall, { immediate: true })

  // Its line settings are not those of `options`, which change with the device that it finds.
  const detection = useDetection(() =>
    kind.value === SERIAL ? { ...known.value?.link.options, ...entered.value } : null,
  )
  watch(detection.found, (found) => {
    // Where any rate will do, the form has one already. A rate that has worked before gives way only to a match.
    const tellsRate = found && !found.anyBaudRate && (found.match || !isRecalled.value)
    heardBaudRate.value = tellsRate ? found.baudRate : null
    if (found?.match && !deviceByHand && !bearsOutRecalled(found)) choice.value = found.match
  })

  /** The remembered device and settings say more than a fresh match, unless that is a saved board. */
  function bearsOutRecalled({ match, readBy }: Detection): boolean {
    const isSaved = picked.saved.value.some(({ name }) => name === match?.name)
    const reads = readBy.includes(picked.savedName.value ?? device.value.id)
    return (
      isRecalled.value &&
      (reads || (match?.device === device.value.id && !isSaved && choice.value.settings.description !== null))
    )
  }

  function choose(chosen: DeviceChoice): void {
    deviceByHand = true
    const isKnown = known.value?.device === chosen.device && Object.keys(chosen.settings).length === 0
    choice.value = isKnown ? { ...chosen, settings: known.value?.settings as LinkOptions } : chosen
  }

  return {
    picked,
    forms,
    form,
    kind,
    options,
    isRecalled,
    detection,
    choose,
    connection: computed(() => ({
      device: device.value.id,
      settings: choice.value.settings,
      link: { kind: kind.value, options: options.value },
    })),
    keep: () =>
      keepLastChoice({
        name: picked.key.value,
        kind: kind.value,
        path: path.value,
        wasListed: isListed(path.value),
      }),
  }
}
