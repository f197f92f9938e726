const DOUBLE_PRESS_MS = 400
const DOUBLE_CLICK_MS = 500
const DOUBLE_CLICK_PIXELS = 4

function swallow(event: Event): void {
  event.preventDefault()
  event.stopImmediatePropagation()
}

const isGuarded = (target: EventTarget | null, selector: string): boolean =>
  target instanceof Element && target.closest(selector) !== null && !target.closest('[data-repeats]')

/** The second press may land on a dialog that has opened, or on the plot behind one that has closed. */
function ignoreSecondClicks(): void {
  let onButton: PointerEvent | null = null
  // Pointer events carry no count of clicks.
  let isSecond = false
  window.addEventListener(
    'pointerdown',
    (event) => {
      isSecond =
        onButton !== null &&
        event.timeStamp - onButton.timeStamp < DOUBLE_CLICK_MS &&
        Math.hypot(event.x - onButton.x, event.y - onButton.y) <= DOUBLE_CLICK_PIXELS
      if (isSecond) event.stopImmediatePropagation()
      else onButton = isGuarded(event.target, 'button') ? event : null
    },
    true,
  )
  window.addEventListener('pointerup', (event) => isSecond && event.stopImmediatePropagation(), true)
  for (const type of ['mousedown', 'click', 'dblclick'] as const)
    window.addEventListener(
      type,
      (event) => event.detail > 1 && (isSecond || isGuarded(event.target, 'button')) && swallow(event),
      true,
    )
}

function ignoreSecondEnters(): void {
  let lastEnter: { timeStamp: number; target: EventTarget | null } | null = null
  const forgetEnter = (): void => void (lastEnter = null)
  window.addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 'Enter') return forgetEnter()
      const { timeStamp, target, repeat } = event
      const isSecond = repeat || (lastEnter?.target === target && timeStamp - lastEnter.timeStamp < DOUBLE_PRESS_MS)
      lastEnter = { timeStamp, target }
      if (isSecond && isGuarded(target, 'button, input')) swallow(event)
    },
    true,
  )
  window.addEventListener('input', forgetEnter, true)
  window.addEventListener('pointerdown', forgetEnter, true)
}

/**
 * A double click, or a second Enter, would act twice, or act on whatever has taken the button's place. A button that is
 * meant to be pressed in quick succession, such as one that zooms, has the attribute `data-repeats`.
 */
export function ignoreSecondPresses(): void {
  ignoreSecondEnters()
  ignoreSecondClicks()
}
