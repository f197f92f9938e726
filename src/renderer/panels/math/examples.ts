import type { ChannelSummary, Role } from '@shared/model/channel'
import { nameInFormula } from '@shared/model/formula'

export interface Example {
  readonly label: string
  readonly name: string
  readonly formula: string
  readonly unit?: string
  readonly role?: Role
  readonly overlaid?: boolean
  /** What to adapt. */
  readonly hint: string
}

function difference(chosen: ChannelSummary, channels: readonly ChannelSummary[]): Example[] {
  const label = 'Difference'
  const hint = 'The result has the sample times of the channel that is named first.'
  const has = (lead: string): boolean => channels.some(({ name }) => name.toUpperCase() === lead)
  if (has('I') && has('II')) return [{ label, name: has('III') ? 'III computed' : 'III', formula: 'II - I', hint }]
  const others = channels.filter(({ id, setup }) => id !== chosen.id && !setup.formula)
  const other = others.find(({ unit }) => unit === chosen.unit) ?? others.at(0)
  if (!other) return []
  return [{ label, name: 'difference', formula: `${nameInFormula(chosen.name)} - ${nameInFormula(other.name)}`, hint }]
}

/** Formulas that work as they stand on the chosen channel. */
export function examplesFor(chosen: ChannelSummary, channels: readonly ChannelSummary[]): Example[] {
  const x = nameInFormula(chosen.name)
  const rate = chosen.sampleRate ?? 100
  const corner = Math.min(40, Number((rate / 5).toPrecision(1)))
  const seconds = Math.max(0.1, Number((10 / rate).toPrecision(1)))
  // With its input's role, a copy would double each readout.
  const copy = (label: string, suffix: string, formula: string, hint: string, overlaid = true): Example => ({
    label,
    name: `${chosen.name} ${suffix}`,
    formula,
    hint,
    overlaid,
    role: 'none',
  })
  return [
    ...difference(chosen, channels),
    copy('Low-pass', 'low-pass', `lowpass(${x}, ${corner})`, 'The number is the corner, in Hz.'),
    copy('High-pass', 'high-pass', `highpass(${x}, ${Math.min(0.5, corner)})`, 'The number is the corner, in Hz.'),
    ...(rate > 100 ? [copy('Mains notch', 'notched', `notch(${x}, 50)`, 'Write 60 where the mains has 60 Hz.')] : []),
    copy('Moving average', 'average', `average(${x}, ${seconds})`, 'The number is the window, in seconds.'),
    copy('Derivative', 'slope', `derivative(${x})`, 'The change per second, from one sample to the next.', false),
    {
      label: 'Thermistor',
      name: 'thermistor',
      unit: '°C',
      formula: `1 / (1/298.15 + ln(${x} / 10000) / 3950) - 273.15`,
      hint: `For ${chosen.name} in ohms: 10000 Ω at 25 °C, and B = 3950 K. Put in your own.`,
    },
  ]
}
