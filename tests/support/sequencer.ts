import { BaseSequencer, type TestSpecification } from 'vitest/node'

// These wait on a radio, a process or a page in real time.
const WAITING = [/\/links\/ble\/|\/launch\./, /\/e2e\//, /\/(hosts|firmware|links)\//]

const rank = ({ moduleId }: TestSpecification) => {
  const found = WAITING.findIndex((pattern) => pattern.test(moduleId))
  return found < 0 ? WAITING.length : found
}

/** Starts the files that wait first, so that the run does not end on one of them with the processor idle. */
export class WaitingFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const sorted = await super.sort(files)
    // A worker is reused only within a project, so projects stay together.
    return sorted.sort((one, other) => one.project.name.localeCompare(other.project.name) || rank(one) - rank(other))
  }
}
