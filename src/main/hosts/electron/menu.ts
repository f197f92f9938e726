import { type BrowserWindow, Menu, type MenuItemConstructorOptions, shell } from 'electron'
import type { MenuAction } from '@shared/api/bridge'
import { DESKTOP_CHANNELS } from '@shared/api/desktop'

export function installMenu(window: BrowserWindow, dataFolder: string): void {
  const item = (label: string, action: MenuAction, key?: string): MenuItemConstructorOptions => ({
    label,
    accelerator: key && `CmdOrCtrl+${key}`,
    click: () => window.webContents.send(DESKTOP_CHANNELS.menu, action),
  })
  const separator = { type: 'separator' } as const
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        item('Open…', 'open', 'O'),
        item('Recordings', 'library', 'L'),
        item('Export…', 'export', 'E'),
        { label: 'Show the data folder', click: () => void shell.openPath(dataFolder) },
        separator,
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Bench',
      submenu: [
        item('Connect…', 'connect', 'N'),
        item('Start or stop recording', 'record', 'R'),
        item('Add a marker', 'mark', 'K'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('Light or dark', 'theme'),
        separator,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        separator,
        { role: 'reload', accelerator: 'F5' },
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Help',
      submenu: [item('Keys and mouse', 'keys'), item('Check this computer', 'doctor'), { role: 'about' }],
    },
  ]
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(process.platform === 'darwin' ? [{ role: 'appMenu' }, ...template] : template),
  )
}
