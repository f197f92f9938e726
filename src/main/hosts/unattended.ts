import type { Cancel } from '../system/clock'
import type { Workbench } from '../workbench/workbench'

/** The computer stays awake for as long as the bench records, logs or watches an alarm. */
export function keepAwakeWhileBusy(workbench: Workbench, keepAwake: () => Cancel): Cancel {
  let allowSleep: Cancel | null = null
  const release = (): void => {
    allowSleep?.()
    allowSleep = null
  }
  workbench.onTick.add(() => (workbench.unfinishedWork.length > 0 ? (allowSleep ??= keepAwake()) : release()))
  return release
}

/** Node would end the process in mid-recording, and Electron would stall it behind a dialog. */
export function surviveFaults(workbench: Workbench): Cancel {
  const report = (error: unknown): void => {
    console.error(error)
    workbench.report(error)
  }
  process.on('uncaughtException', report).on('unhandledRejection', report)
  return () => process.off('uncaughtException', report).off('unhandledRejection', report)
}

export const quittingEnds = (work: readonly string[]): string =>
  `Quitting ends ${new Intl.ListFormat('en').format(work)}.`
