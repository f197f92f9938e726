/** The IPC channels between the preload script and the Electron host. There are no others. */
export const DESKTOP_CHANNELS = {
  call: 'vitalbench:call',
  subscribe: 'vitalbench:subscribe',
  acknowledge: 'vitalbench:acknowledge',
  topics: 'vitalbench:topics',
  menu: 'vitalbench:menu',
  pickFiles: 'vitalbench:pick-files',
  adoptFiles: 'vitalbench:adopt-files',
  chooseSavePath: 'vitalbench:choose-save-path',
  savePdf: 'vitalbench:save-pdf',
} as const
