import type { z } from 'zod'
import type { Calibration } from '@shared/model/calibration'
import { UserError } from '@shared/util/errors'
import type { JsonStore } from '../../system/json-store'
import type { Workbench } from '../workbench'
import { calibrationList } from './calibration-file'

const stores = new WeakMap<Workbench, CalibrationStore>()

/** Every calibration of every sensor, whatever it measures. A change is on disk when its call returns. */
export class CalibrationStore {
  /** Counts the changes, so that a window knows when to ask again. */
  revision = 0

  private constructor(private readonly file: JsonStore<z.infer<typeof calibrationList>>) {}

  static of(workbench: Workbench): CalibrationStore {
    let store = stores.get(workbench)
    if (!store) {
      store = new CalibrationStore(
        workbench.store('calibrations.json', calibrationList, { version: 1, calibrations: [] }),
      )
      stores.set(workbench, store)
    }
    return store
  }

  /** Oldest first; of all sensors unless one is named. */
  history(quantity: string, sensor?: string): Calibration[] {
    return this.all
      .filter((entry) => entry.quantity === quantity && (sensor === undefined || entry.sensor === sensor))
      .sort((one, other) => Date.parse(one.createdAt) - Date.parse(other.createdAt))
  }

  latest(quantity: string, sensor?: string): Calibration | null {
    return this.history(quantity, sensor).at(-1) ?? null
  }

  has(id: string): boolean {
    return this.all.some((entry) => entry.id === id)
  }

  get(id: string): Calibration {
    const found = this.all.find((entry) => entry.id === id)
    if (!found) throw new UserError('That calibration is not in the store.')
    return found
  }

  /** Adds them, each in place of any with its id. */
  put(...entries: Calibration[]): void {
    const byId = new Map([...this.all, ...entries].map((entry) => [entry.id, entry]))
    this.save([...byId.values()])
  }

  remove(id: string): void {
    this.save(this.all.filter((entry) => entry.id !== id))
  }

  private get all(): Calibration[] {
    return this.file.value.calibrations
  }

  private save(calibrations: Calibration[]): void {
    this.file.save({ version: 1, calibrations })
    this.revision++
  }
}
