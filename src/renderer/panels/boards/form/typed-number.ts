const TERM = /^(-?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))(?:\^(-?\d+))?$/i

/** A number, or a product such as `2.42/6/2^23`. Other text stays text, for the description's reader to judge. */
export function typedNumber(text: string): number | string {
  // A comma before three digits may group thousands.
  if (/[1-9]\d*,\d{3}(?!\d)/.test(text) && !/(^|\D)0,/.test(text)) return text
  const parts = text.replaceAll(',', '.').split(/([*/×])/)
  let value = 1
  for (let at = 0; at < parts.length; at += 2) {
    const [, base, power = '1'] = TERM.exec(parts[at].trim()) ?? []
    const term = Number(base) ** Number(power)
    value = parts[at - 1] === '/' ? value / term : value * term
  }
  return Number.isFinite(value) ? value : text
}
