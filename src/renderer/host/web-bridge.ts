import { shallowRef } from 'vue'
import type { Bridge } from '@shared/api/bridge'
import type { Reply, TopicUpdate } from '@shared/api/contract'
import { exportPath } from '@shared/api/files'
import { decodeMessage, encodeMessage } from '@shared/api/wire-codec'
import { Cancelled, UserError } from '@shared/util/errors'
import { download } from './download'

type ServerMessage = { readonly topics: TopicUpdate } | { readonly id: number; readonly reply: Reply }

const RETRY_MS = 1000
export const UNREACHABLE = 'The workbench does not answer. If it was restarted, open the new URL that it printed.'

/** The file that is on its way from the browser to the workbench. */
export const upload = shallowRef<{ readonly name: string; readonly cancel: () => void } | null>(null)

async function send(file: File, url: string): Promise<string> {
  const control = new AbortController()
  const own = (upload.value = { name: file.name, cancel: () => control.abort(new Cancelled()) })
  try {
    const response = await fetch(url, { method: 'PUT', body: file, signal: control.signal })
    if (!response.ok) throw new UserError(await response.text())
    return await response.text()
  } finally {
    if (upload.value === own) upload.value = null
  }
}

function chooseFiles(): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])])
    input.click()
  })
}

/** Reaches the workbench over the loopback WebSocket of `vitalbench serve`. */
export class WebBridge implements Bridge<File> {
  readonly host = 'web'
  private readonly token = new URLSearchParams(location.search).get('token') ?? ''
  private readonly waiting = new Map<number, (reply: Reply) => void>()
  private listener: (update: TopicUpdate) => void = () => {}
  private socket = this.connect()
  private nextId = 1

  constructor(private readonly onReachable: (reachable: boolean) => void) {}

  async call(command: string, args: unknown): Promise<Reply> {
    const socket = await this.socket
    if (socket.readyState !== WebSocket.OPEN) return { ok: false, message: UNREACHABLE }
    const id = this.nextId++
    socket.send(encodeMessage({ id, command, args }))
    return new Promise((resolve) => this.waiting.set(id, resolve))
  }

  onTopics(listener: (update: TopicUpdate) => void): void {
    this.listener = listener
  }

  async pickFiles(): Promise<string[]> {
    return this.adoptFiles(await chooseFiles())
  }

  async adoptFiles(files: readonly File[]): Promise<string[]> {
    const batch = crypto.randomUUID().slice(0, 8)
    const paths: string[] = []
    for (const file of files) paths.push(await send(file, this.url('/upload', { batch, name: file.name })))
    return paths
  }

  async chooseSavePath(name: string): Promise<string> {
    const reply = await this.call(exportPath.name, { name })
    if (!reply.ok) throw new UserError(reply.message)
    return reply.value as string
  }

  deliver(paths: readonly string[]): Promise<void> {
    for (const path of paths) download(this.url('/download', { path }), '')
    return Promise.resolve()
  }

  private url(path: string, query: Record<string, string> = {}): string {
    return `${path}?${new URLSearchParams({ ...query, token: this.token }).toString()}`
  }

  private connect(): Promise<WebSocket> {
    const socket = new WebSocket(`ws://${location.host}${this.url('/api')}`)
    socket.binaryType = 'arraybuffer'
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => {
      const message = decodeMessage(new Uint8Array(data)) as ServerMessage
      if ('topics' in message) {
        socket.send(encodeMessage('ack'))
        return this.listener(message.topics)
      }
      this.waiting.get(message.id)?.(message.reply)
      this.waiting.delete(message.id)
    }
    return new Promise((resolve) => {
      socket.onopen = () => {
        this.onReachable(true)
        resolve(socket)
      }
      socket.onclose = () => {
        this.onReachable(false)
        resolve(socket)
        for (const answer of this.waiting.values()) answer({ ok: false, message: UNREACHABLE })
        this.waiting.clear()
        setTimeout(() => void (this.socket = this.connect()), RETRY_MS)
      }
    })
  }
}
