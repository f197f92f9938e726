/** Markup that is known to be safe. Only `html` makes it. */
class Markup {
  constructor(readonly text: string) {}
}
export type { Markup }

type Part = Markup | string | number | false | null | readonly Part[]

function render(part: Part): string {
  if (part instanceof Markup) return part.text
  if (part === false || part === null) return ''
  if (typeof part === 'object') return part.map(render).join('')
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** Text as a quoted CSS string, in which nothing but letters, digits and spaces stands for itself. */
export const cssString = (text: string): Markup =>
  new Markup(`"${text.replace(/[^a-z\d ]/giu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`)

/** A template in which every value is text, unless it came from `html` itself. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((text, string, at) => text + render(parts[at - 1]) + string))
}
