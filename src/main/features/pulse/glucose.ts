import { randomUUID } from 'node:crypto'
import { z } from 'zod'
import { fitLine, predictionError, residualDeviation, valueOn } from '@shared/analysis/linear-fit'
import * as api from '@shared/api/pulse'
import { type Calibration, MAX_POINTS } from '@shared/model/calibration'
import { UserError } from '@shared/util/errors'
import type { JsonStore } from '../../system/json-store'
import { CalibrationStore } from '../../workbench/calibrations/calibration-store'
import { newCalibration } from '../../workbench/calibrations/new-calibration'
import type { Workbench } from '../../workbench/workbench'
import type { Monitor, Outcome, Quantity } from './monitor'

export const GLUCOSE: Quantity = { quantity: 'glucose', label: 'Glucose (experimental)', unit: 'mg/dL', decimals: 0 }
// How far past the fitted optical densities the line is still used, as a share of their span.
const REACH = 0.5

const referencesFile = z.object({ version: z.literal(1), references: z.array(api.glucoseReference) })

/** The user's reference readings, and the line fitted to them. A simulator's are never used for a real sensor. */
export class Glucose {
  private readonly store: JsonStore<z.infer<typeof referencesFile>>
  private readonly calibrations: CalibrationStore

  constructor(workbench: Workbench) {
    this.store = workbench.store('glucose-references.json', referencesFile, { version: 1, references: [] })
    this.calibrations = CalibrationStore.of(workbench)
  }

  storedFit({ settings, source }: Monitor): Calibration | null {
    const history = this.calibrations.history(GLUCOSE.quantity, settings.sensor)
    return history.findLast(({ simulated }) => simulated === source.description.simulated) ?? null
  }

  /** A recording holds the fit that was in force. A newer fit takes precedence. */
  fitFor(monitor: Monitor): Calibration | null {
    const [stored, recorded] = [this.storedFit(monitor), monitor.settings.glucoseFit]
    return stored && recorded && Date.parse(stored.createdAt) < Date.parse(recorded.createdAt)
      ? recorded
      : (stored ?? recorded)
  }

  state(monitor: Monitor): api.GlucoseState {
    const fit = this.fitFor(monitor)
    return { references: this.referencesOf(monitor), fit, fitError: fit && residualDeviation(fit, fit.points) }
  }

  add(monitor: Monitor, reference: number, raw: number): void {
    if (this.referencesOf(monitor).length >= MAX_POINTS)
      throw new UserError(`A fit takes at most ${MAX_POINTS} readings.`)
    const owner = { sensor: monitor.settings.sensor, simulated: monitor.source.description.simulated }
    this.save([...this.store.value.references, { id: randomUUID(), ...owner, takenAtMs: Date.now(), reference, raw }])
  }

  remove(id: string): void {
    this.save(this.store.value.references.filter((reference) => reference.id !== id))
  }

  fit(monitor: Monitor): void {
    const points = this.referencesOf(monitor)
    if (points.length < api.LEAST_REFERENCES)
      throw new UserError(
        `A fit needs ${api.LEAST_REFERENCES} reference readings to have an error, not ${points.length}.`,
      )
    const [{ sensor, simulated }] = points
    const facts = { quantity: GLUCOSE.quantity, unit: GLUCOSE.unit, rawUnit: 'OD', sensor, simulated }
    this.calibrations.put(newCalibration({ ...facts, method: 'least-squares', ...fitLine(points), points }))
  }

  private referencesOf({ settings, source }: Monitor): api.GlucoseReference[] {
    return this.store.value.references.filter(
      ({ sensor, simulated }) => sensor === settings.sensor && simulated === source.description.simulated,
    )
  }

  private save(references: api.GlucoseReference[]): void {
    this.store.save({ version: 1, references })
  }
}

/** The error is twice the standard error of the fit's prediction, with that of the optical density. */
export function glucoseFrom(density: Outcome, fit: Calibration | null): Outcome {
  if (!fit) return 'Not fitted to reference readings.'
  if (typeof density === 'string') return density
  const fitError = predictionError(fit, fit.points, density.value)
  if (fitError === null) return 'The fit has too few readings to have an error.'
  const raws = fit.points.map(({ raw }) => raw)
  const [least, most] = [Math.min(...raws), Math.max(...raws)]
  const value = valueOn(fit, density.value)
  if (value <= 0 || Math.max(least - density.value, density.value - most) > REACH * (most - least))
    return 'The optical density is far from the fitted ones.'
  return { value, error: Math.max(0.5, Math.hypot(2 * fitError, fit.gain * density.error)) }
}
