import { pathToFileURL } from 'node:url'
import { messageOf } from '@shared/util/errors'

// Runs Electron's own installer, which shows neither its progress nor why it failed, and watches its requests.

export type DownloadReport = { readonly received: number; readonly total: number } | { readonly failure: string }

const REPORT_MS = 250

const report = (message: DownloadReport): void => void process.send?.(message)
const plainFetch = globalThis.fetch

function rootCause(error: unknown): string {
  if (error instanceof AggregateError) return rootCause(error.errors[0])
  return error instanceof Error && error.cause instanceof Error ? rootCause(error.cause) : messageOf(error)
}

globalThis.fetch = async (url, options) => {
  const response = await plainFetch(url, options).catch((error: unknown) => {
    report({ failure: rootCause(error) })
    throw error
  })
  if (!response.ok || !response.body || !String(url).endsWith('.zip')) return response
  const total = Number(response.headers.get('content-length'))
  let [received, reportedAt] = [0, 0]
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, next) {
      received += bytes.length
      if (performance.now() - reportedAt > REPORT_MS || received === total) {
        reportedAt = performance.now()
        report({ received, total })
      }
      next.enqueue(bytes)
    },
  })
  return new Response(response.body.pipeThrough(counter), response)
}

process.on('disconnect', () => process.exit(1))
process.channel?.unref()
await import(pathToFileURL(process.argv[2]).href)
