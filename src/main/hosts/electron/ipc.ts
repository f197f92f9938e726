import { extname } from 'node:path'
import { type BrowserWindow, dialog, ipcMain } from 'electron'
import { z } from 'zod'
import type { Reply } from '@shared/api/contract'
import { DESKTOP_CHANNELS as channels } from '@shared/api/desktop'
import { checked } from '@shared/util/checked'
import { safeFileName } from '@shared/util/file-name'
import { explainError } from '../../system/file-errors'
import { freePath, writeAtomically } from '../../system/write-file'
import type { Subscriber } from '../../workbench/api-router'
import type { Workbench } from '../../workbench/workbench'
import { isOwnPage } from './page'
import { MAX_PDF_HTML_LENGTH, printToPdf } from './pdf'

const fileName = z.string().max(300)

/** Carries the bridge's operations. Each has its sender and its argument checked. */
export function serveBridge(workbench: Workbench, window: BrowserWindow): void {
  const { api, folder } = workbench
  const contents = window.webContents
  let subscriber: Subscriber | undefined

  function handle<Schema extends z.ZodType>(
    channel: string,
    schema: Schema,
    operation: (argument: z.output<Schema>) => unknown,
  ): void {
    ipcMain.handle(channel, async ({ sender, senderFrame }, argument: unknown): Promise<Reply> => {
      if (sender !== contents || senderFrame !== contents.mainFrame || !isOwnPage(senderFrame?.url)) {
        return { ok: false, message: 'Only the workbench’s own page may call it.' }
      }
      try {
        return { ok: true, value: await operation(checked(schema, argument, 'Invalid input')) }
      } catch (error) {
        return { ok: false, message: explainError(error) }
      }
    })
  }

  async function chooseSavePath(name: string): Promise<string | null> {
    const extension = extname(safeFileName(name)).slice(1)
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: freePath(folder.path('exports'), name),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    })
    return canceled ? null : folder.grant('write', filePath)
  }

  handle(channels.call, z.object({ command: z.string(), args: z.unknown() }), ({ command, args }) =>
    api.call(command, args),
  )
  handle(channels.subscribe, z.undefined(), () => {
    // A reloaded page subscribes again.
    if (subscriber) api.unsubscribe(subscriber)
    subscriber = api.subscribe((update) => contents.isDestroyed() || contents.send(channels.topics, update))
  })
  handle(channels.acknowledge, z.undefined(), () => subscriber?.acknowledge())
  handle(channels.pickFiles, z.undefined(), async () => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      defaultPath: folder.path('recordings'),
      properties: ['openFile', 'multiSelections'],
    })
    return filePaths.map((path) => folder.grant('read', path))
  })
  handle(channels.adoptFiles, z.array(z.string()).max(1000), (paths) => paths.map((path) => folder.grant('read', path)))
  handle(channels.chooseSavePath, fileName, chooseSavePath)
  handle(
    channels.savePdf,
    z.object({ html: z.string().max(MAX_PDF_HTML_LENGTH), name: fileName }),
    async ({ html, name }) => {
      const path = await chooseSavePath(name)
      if (path !== null) writeAtomically(path, await printToPdf(html))
      return path
    },
  )
}
