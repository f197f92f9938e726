interface Named {
  readonly name: string
  readonly unit: string
}

/** Names that only an ECG lead has. */
export const CERTAIN_LEAD = /^(ml ?i{1,3}|mcl\d?|(lead[ _]?)?i{2,3}|lead[ _]?(i|v[1-9])|(lead[ _]?)?av[rlf])$/i
// These are also a current, voltages, velocities and axes.
const POSSIBLE_LEAD = /^(i|v|v[1-9]r?|v?[xyz])$/i

export const mayBeLead = (name: string): boolean => POSSIBLE_LEAD.test(name)

/** The usual lead for a rate: its R wave is mostly the clearest. */
export const isRhythmLead = (name: string): boolean => /^(ml ?|lead[ _]?)?ii$/i.test(name)

/** Whether a channel that `mayBeLead` is one, going by all the channels of its source. */
export function isLeadAmong({ name, unit }: Named, all: readonly Named[]): boolean {
  // An accelerometer beside the leads is told from the Frank leads only by its unit.
  if (/^[xyz]$/i.test(name) && !/v$/i.test(unit)) return false
  if (all.some((other) => other.unit === unit && CERTAIN_LEAD.test(other.name))) return true
  // Chest leads alone, such as V5 and V2. Numbered voltages would begin with V1.
  return all.length > 1 && all.every((other) => /^v[2-6]$/i.test(other.name) && /^mv$/i.test(other.unit))
}
