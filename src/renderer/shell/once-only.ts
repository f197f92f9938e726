const DOUBLE_PRESS_MS = 400

function swallow(event: Event): void {
  event.preventDefault()
  event.stopImmediatePropagation()
}

/**
 * A double click, or a second Enter, would act twice, or act on whatever has taken the button's place. A button that is
 * meant to be pressed in quick succession, such as one that zooms, has the attribute `data-repeats`.
 */
export function ignoreSecondPresses(): void {
  let lastEnter: { timeStamp: number; target: EventTarget | null } | null = null
  const forgetEnter = (): void => void (lastEnter = null)
  const isGuarded = (target: EventTarget | null, selector: string): boolean =>
    target instanceof Element && target.closest(selector) !== null && !target.closest('[data-repeats]')

  window.addEventListener(
    'click',
    (event) => event.detail > 1 && isGuarded(event.target, 'button') && swallow(event),
    true,
  )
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
