import type { MenuAction } from '@shared/api/bridge'
import { bridge } from '../host/workbench'
import { saveSeen } from '../panels/history/save-seen'
import { jump } from '../panels/overview/jumps'
import { mainTable, shownTable, toggleMainView, trafficIsMain } from '../panels/traffic/traffic-state'
import {
  clearCursors,
  fitAll,
  follow,
  goTo,
  pan,
  placeCursorAtPointer,
  stepCursor,
  togglePlaying,
  zoom,
} from '../plot/navigation'
import { hasPlot } from '../plot/plot-state'
import { mark, toggleRecording } from '../state/actions'
import { layout, openConnectDialog, openHelp } from '../state/layout'
import { pickAndOpen } from '../state/open-file'
import { plotHasWindow, togglePane, toggleWholeWindow } from '../state/panes'
import { bench, file, session, sources } from '../state/session'
import { toggleTheme } from '../state/theme'
import { LoneKey } from './lone-key'

const ACTIONS: Readonly<Record<MenuAction, () => unknown>> = {
  connect: openConnectDialog,
  open: pickAndOpen,
  export: () => sources.value.length > 0 && (layout.dialog = 'export'),
  record: toggleRecording,
  mark: () => sources.value.length > 0 && mark(),
  library: () => (layout.page = layout.page === 'library' ? null : 'library'),
  theme: toggleTheme,
  keys: () => openHelp('keys'),
  doctor: () => openHelp('doctor'),
}

const loneKey = new LoneKey()

/** Typing with no field in focus must not end a recording. */
const recordByKey = (): unknown => (bench.value.recording ? loneKey.ifAlone(toggleRecording) : toggleRecording())

const toProblem = (direction: 1 | -1): unknown => (mainTable.value?.jump ?? jump)(direction)
const toStart = (): unknown => goTo(session.value?.start ?? 0)
const toEnd = (): unknown => (file.value?.playing ? follow() : goTo(Infinity))

interface Shortcut {
  readonly does: string
  /** By `KeyboardEvent.key`. */
  readonly keys: Readonly<Record<string, () => unknown>>
  readonly plotOnly?: boolean
}

export const SHORTCUTS: readonly Shortcut[] = [
  { does: 'Connect a device', keys: { c: ACTIONS.connect } },
  { does: 'Start or stop recording', keys: { r: recordByKey } },
  { does: 'Save what you just saw', keys: { s: () => loneKey.ifAlone(saveSeen) } },
  { does: 'Add a marker', keys: { m: ACTIONS.mark } },
  { does: 'Open a file, export', keys: { o: ACTIONS.open, e: ACTIONS.export } },
  { does: 'The library of recordings', keys: { l: ACTIONS.library } },
  { does: 'Pause or go on', keys: { ' ': togglePlaying }, plotOnly: true },
  { does: 'Zoom in, out', keys: { '+': () => zoom(0.5), '-': () => zoom(2), '=': () => zoom(0.5) }, plotOnly: true },
  { does: 'Pan', keys: { ArrowLeft: () => pan(-0.2), ArrowRight: () => pan(0.2) }, plotOnly: true },
  { does: 'Show everything', keys: { f: fitAll }, plotOnly: true },
  { does: 'Go to the start, to the end or the newest', keys: { Home: toStart, End: toEnd }, plotOnly: true },
  { does: 'Previous, next marker or problem', keys: { p: () => toProblem(-1), n: () => toProblem(1) }, plotOnly: true },
  {
    does: 'Previous, next marker',
    keys: { '[': () => jump(-1, ['marker']), ']': () => jump(1, ['marker']) },
    plotOnly: true,
  },
  {
    does: 'Place cursor A, B',
    keys: { a: () => placeCursorAtPointer(0), b: () => placeCursorAtPointer(1) },
    plotOnly: true,
  },
  { does: 'Nudge the last cursor', keys: { ',': () => stepCursor(-1), '.': () => stepCursor(1) }, plotOnly: true },
  { does: 'Remove the cursors', keys: { Escape: clearCursors }, plotOnly: true },
  {
    does: 'Give the plot the whole window, and back',
    keys: { w: () => (hasPlot.value || plotHasWindow.value) && toggleWholeWindow() },
  },
  { does: 'Traffic or plot as the main view', keys: { v: toggleMainView }, plotOnly: true },
  { does: 'Bookmark the picked row of traffic', keys: { k: () => shownTable.value?.bookmarkPicked() } },
  { does: 'Fold or show the left panel', keys: { 1: () => togglePane('sources') } },
  {
    does: 'Fold or show the bottom, right panel',
    keys: { 2: () => trafficIsMain.value || togglePane('bottom'), 3: () => togglePane('side') },
    plotOnly: true,
  },
  { does: 'Light or dark', keys: { t: ACTIONS.theme } },
  { does: 'This list', keys: { '?': ACTIONS.keys } },
]

/** Keys go to a control first, if it has any use for them. */
function controlTakes({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false
  if (target.closest('input:not([type=checkbox], [type=range]), textarea, select, dialog')) return true
  if (key === ' ') return target.closest('button, summary, [type=checkbox]') !== null
  return key.length > 1 && target.closest('[type=range]') !== null
}

function onKey(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.altKey || controlTakes(event)) return
  if (event.ctrlKey || event.metaKey) {
    if (event.key.toLowerCase() === 'c' && !getSelection()?.toString()) void shownTable.value?.copyPicked()
    return
  }
  // The marker's field has just taken the focus, and gets this key.
  if (document.activeElement !== event.target && document.activeElement instanceof HTMLInputElement) return
  loneKey.note(event)
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key
  const shortcut = SHORTCUTS.find(({ keys }) => Object.hasOwn(keys, key))
  if (!shortcut || (shortcut.plotOnly ? layout.page !== null : event.repeat)) return
  event.preventDefault()
  shortcut.keys[key]()
}

/** A clicked button would keep the focus, and Space, meant for the plot, would press it again. */
function releaseClickedButton({ target, detail }: MouseEvent): void {
  if (detail > 0 && target instanceof Element && !target.closest('dialog')) target.closest('button')?.blur()
}

export function installShortcuts(): void {
  window.addEventListener('click', releaseClickedButton)
  window.addEventListener('keydown', onKey)

  bridge.onMenu?.((action) => ACTIONS[action]())
}
