import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge, MenuAction } from '@shared/api/bridge'
import type { Reply, TopicUpdate } from '@shared/api/contract'
import { DESKTOP_CHANNELS as channels } from '@shared/api/desktop'

async function ask<Result>(channel: string, argument?: unknown): Promise<Result> {
  const reply = (await ipcRenderer.invoke(channel, argument)) as Reply
  if (!reply.ok) throw new Error(reply.message)
  return reply.value as Result
}

const bridge: Bridge<File> = {
  host: 'desktop',
  call: (command, args) => ask(channels.call, { command, args }),
  onTopics(listener) {
    ipcRenderer.on(channels.topics, (_event, update: TopicUpdate) => {
      void ask(channels.acknowledge)
      listener(update)
    })
    void ask(channels.subscribe)
  },
  onMenu: (listener) => void ipcRenderer.on(channels.menu, (_event, action: MenuAction) => listener(action)),
  pickFiles: () => ask(channels.pickFiles),
  // Only a file that the user really dropped has a path, so the page cannot name others.
  adoptFiles: (files) => ask(channels.adoptFiles, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
  chooseSavePath: (name) => ask(channels.chooseSavePath, name),
  deliver: () => Promise.resolve(),
  savePdf: (html, name) => ask(channels.savePdf, { html, name }),
}

contextBridge.exposeInMainWorld('vitalbench', bridge)
