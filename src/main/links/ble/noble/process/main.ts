import { codeOf, messageOf } from '@shared/util/errors'
import { adviceForCrash, adviceForError } from '../advice'
import type { FromProcess, ToProcess } from '../messages'
import { nobleService } from './noble-service'

/** What Electron gives a utility process in place of Node's channel to the parent. */
interface ParentPort {
  postMessage(message: FromProcess): void
  on(event: 'message', listener: (event: { data: ToProcess }) => void): void
}

const { parentPort } = process as unknown as { parentPort?: ParentPort }
const post = (message: FromProcess): void =>
  void (parentPort ? parentPort.postMessage(message) : process.send?.(message))
const service = nobleService(post)
let started = false

async function take(message: ToProcess): Promise<void> {
  if (message.kind === 'exit') process.exit(0)
  const { id, name, args } = message
  try {
    post({ kind: 'result', id, value: await (service[name] as (...args: unknown[]) => Promise<unknown>)(...args) })
    started = true
  } catch (error) {
    post({ kind: 'error', id, message: messageOf(error) })
  }
}

// The parent ends this process once it knows the cause.
process.on('uncaughtException', (error) => {
  if (!parentPort && !process.connected) process.exit(1)
  const cause = messageOf(error)
  post({ kind: 'failed', message: started ? adviceForCrash(cause) : adviceForError(codeOf(error), cause) })
})
process.on('disconnect', () => process.exit(0))
if (parentPort) parentPort.on('message', ({ data }) => void take(data))
else process.on('message', (message) => void take(message as ToProcess))
