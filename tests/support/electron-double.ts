import { fork } from 'node:child_process'
import { EventEmitter } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { later, tempFolder } from './clean-up'

// What a utility process has in place of Node's channel to its parent.
const PARENT_PORT = `const send = process.send.bind(process)
delete process.send
process.parentPort = { postMessage: send, on: (name, listener) => process.on(name, (data) => listener({ data })) }`

/** Any member that the double does not have is an error, so an unplanned use of Electron cannot pass. */
function strict<Target extends object>(name: string, target: Target): Target {
  return new Proxy(target, {
    get(object, key, receiver) {
      if (typeof key === 'string' && key !== 'then' && !(key in object))
        throw new Error(`The double has no ${name}.${key}`)
      return Reflect.get(object, key, receiver)
    },
  })
}

/** A stand-in for the `electron` module that keeps its rules: the order of start-up, and structured clones. */
export function electronDouble() {
  const seen = {
    ready: false,
    /** `app.enableSandbox` overrules the switch. */
    ignoresNoSandbox: false,
    profile: join(tempFolder(), 'Vitalbench'),
    lockedProfile: null,
    utilityProcesses: 0,
    schemes: [],
    windows: [],
    handlers: new Map(),
    protocols: new Map(),
    blockers: new Set(),
    menu: null,
    exitCode: null,
    questions: [],
    errors: [],
  }
  const answers = { open: [], save: null, button: 0, loadFailure: null }
  const power = new EventEmitter()
  const when =
    (ready: boolean, action) =>
    (...args) => {
      if (seen.ready !== ready) throw new Error(`Called ${ready ? 'before' : 'after'} the app was ready`)
      return action(...args)
    }
  const newSession = () => {
    const session = Object.assign(new EventEmitter(), {
      requestHandler: null,
      checkHandler: null,
      filter: null,
      setPermissionRequestHandler: when(true, (handler) => (session.requestHandler = handler)),
      setPermissionCheckHandler: when(true, (handler) => (session.checkHandler = handler)),
      webRequest: { onBeforeRequest: (filter) => (session.filter = filter) },
    })
    return strict('session', session)
  }
  const app = Object.assign(new EventEmitter(), {
    isPackaged: true,
    requestSingleInstanceLock: () => Boolean((seen.lockedProfile = seen.profile)),
    getPath: () => seen.profile,
    setPath(_name, path) {
      if (!existsSync(path)) throw new Error('Failed to set path')
      seen.profile = path
    },
    enableSandbox: when(false, () => (seen.ignoresNoSandbox = true)),
    whenReady: () => new Promise((resolve) => setImmediate(() => resolve((seen.ready = true)))),
    exit: (code) => (seen.exitCode = code),
  })

  class BrowserWindow extends EventEmitter {
    destroyed = false
    toPage = new EventEmitter()
    webContents = Object.assign(new EventEmitter(), {
      mainFrame: { url: '' },
      openHandler: null,
      setWindowOpenHandler: (handler) => (this.webContents.openHandler = handler),
      isDestroyed: () => this.destroyed,
      send: (channel, value) =>
        void setImmediate((copy) => this.toPage.emit(channel, {}, copy), structuredClone(value)),
      printToPDF: async () => Buffer.from('%PDF-double'),
    })

    constructor(readonly options) {
      super()
      when(true, () => seen.windows.push(this))()
      app.emit('web-contents-created', {}, this.webContents)
    }

    loadURL = async (url) => {
      if (answers.loadFailure) throw new Error(answers.loadFailure)
      this.webContents.mainFrame.url = url
    }
    destroy = () => (this.destroyed = true)
    isMinimized = () => false
    focus = () => {}
  }

  const module = {
    app: strict('app', app),
    BrowserWindow,
    protocol: strict('protocol', {
      registerSchemesAsPrivileged: when(false, (schemes) => seen.schemes.push(...schemes)),
      handle: when(true, (scheme, handler) => seen.protocols.set(scheme, handler)),
    }),
    session: strict('session', { defaultSession: newSession(), fromPartition: newSession }),
    ipcMain: strict('ipcMain', { handle: (channel, handler) => seen.handlers.set(channel, handler) }),
    Menu: strict('Menu', {
      buildFromTemplate: (template) => template,
      setApplicationMenu: when(true, (menu) => (seen.menu = menu)),
    }),
    dialog: strict('dialog', {
      showOpenDialog: async () => ({ canceled: answers.open.length === 0, filePaths: answers.open }),
      showSaveDialog: async () => ({ canceled: answers.save === null, filePath: answers.save ?? '' }),
      showMessageBox: async (_window, { message }) => ({ response: seen.questions.push(message) && answers.button }),
      showErrorBox: (_title, message) => seen.errors.push(message),
    }),
    powerSaveBlocker: strict('powerSaveBlocker', {
      start: () => seen.blockers.add(0) && 0,
      stop: (id) => seen.blockers.delete(id),
    }),
    shell: strict('shell', {}),
    powerMonitor: strict('powerMonitor', { on: when(true, (event, listener) => power.on(event, listener)) }),
    utilityProcess: strict('utilityProcess', {
      fork: when(true, (script) => {
        seen.utilityProcesses++
        const execArgv = ['--import', `data:text/javascript,${encodeURIComponent(PARENT_PORT)}`]
        const child = fork(script, { execArgv, stdio: 'ignore' })
        later(() => child.kill('SIGKILL'))
        return Object.assign(child, { postMessage: (message) => child.send(message, () => {}) })
      }),
    }),
  }

  /** Neither system sends `close`. Gives whether the process is given time; if not, it ends as this returns. */
  function shutDownSystem(platform: 'windows' | 'posix') {
    let delayed = false
    const event = { preventDefault: () => (delayed = true) }
    if (platform === 'posix') power.emit('shutdown', event)
    else seen.windows[0].emit('query-session-end', event)
    if (platform === 'windows' && !delayed) seen.windows[0].emit('session-end', event)
    return delayed
  }

  /** The page saves a file that it made. Gives the options of the dialog that asks where. */
  function download(name: string) {
    let options = { title: 'blob:vitalbench://app/0f8fad5b' }
    const item = { getFilename: () => name, setSaveDialogOptions: (chosen) => (options = { ...options, ...chosen }) }
    module.session.defaultSession.emit('will-download', {}, strict('DownloadItem', item))
    return options
  }

  const invokeAs = (event) => async (channel, argument) =>
    structuredClone(await seen.handlers.get(channel)(event, structuredClone(argument)))

  /** Runs the built preload script as the sandbox does, and gives what it exposes to the page. */
  function loadPage() {
    const [window] = seen.windows
    window.toPage.removeAllListeners()
    const exposed = {}
    const electron = strict('electron', {
      contextBridge: { exposeInMainWorld: (name, api) => (exposed[name] = api) },
      webUtils: { getPathForFile: (file) => file.realPath ?? '' },
      ipcRenderer: strict('ipcRenderer', {
        invoke: invokeAs({ sender: window.webContents, senderFrame: window.webContents.mainFrame }),
        on: (channel, listener) => window.toPage.on(channel, listener),
      }),
    })
    const require = (name) => {
      if (name !== 'electron') throw new Error(`A sandboxed preload script cannot require ${name}`)
      return electron
    }
    runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), { require, exports: {} })
    return exposed
  }

  return { module, seen, answers, invokeAs, loadPage, shutDownSystem, download }
}
