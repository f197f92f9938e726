/** A flag, and the control that does its job in the window. */
const CONTROLS: readonly (readonly [RegExp, string])[] = [
  [/set \S+ in the layout \(--layout\)/g, 'use “Check the layout…”'],
  [/\(--rate\)/g, '(“Force the rate”, in the Source panel)'],
  [/\(--device\)/g, '(“Decode as”)'],
  [/\(--layout (?:scl|analyzer)=[^()]*\)/g, '(in the Capture panel)'],
  [/\(--(?:set|chip|config)\b[^()]*\)/g, '(Settings, in the Source panel)'],
  [/with --config/g, 'under Settings, in the Source panel'],
]

/** Ends the advice to load a BGAPI module's API file. */
export const API_FLAG = ' (--api)'

/** Such a warning is shown by a banner, beside the button that cures it. */
export const hasOwnBanner = (warning: string): boolean =>
  warning.includes(API_FLAG) || warning.includes('(--set swapped=')

/** Messages are written once, for the command line too. This gives one as the window should say it. */
export const inWindowWords = (message: string): string =>
  CONTROLS.reduce((text, [flag, control]) => text.replace(flag, control), message)
