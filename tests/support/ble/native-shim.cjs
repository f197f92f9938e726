/* eslint-disable @typescript-eslint/no-require-imports */
// Loaded into the BLE process before noble. It plays another system, and stands where the compiled binding would:
// calls go to a double in the test, and its events come back later, as those of a native thread do.
const Module = require('node:module')
const { connect } = require('node:net')
const os = require('node:os')
const { createInterface } = require('node:readline')

const { platform, packageName, className, methods, socketPath } = JSON.parse(process.env.NATIVE_DOUBLE)

function revive(_key, value) {
  if (value?.type === 'Buffer') return Buffer.from(value.data)
  return value?.type === 'Error' ? new Error(value.message) : value
}

const Binding = { [className]: function () {} }[className]
let socket
for (const method of methods) {
  Binding.prototype[method] = function (...args) {
    if (!socket) {
      socket = connect(socketPath)
      createInterface(socket).on('line', (line) => this.emit(...JSON.parse(line, revive)))
    }
    socket.write(`${JSON.stringify([method, ...args])}\n`)
  }
}

const load = Module._load
Module._load = function (request, ...rest) {
  if (request !== 'node-gyp-build') return load.call(this, request, ...rest)
  return (folder) => {
    if (folder.endsWith(packageName)) return { [className]: Binding }
    throw new Error(`No native build was found for platform=${platform}`)
  }
}
Object.defineProperty(process, 'platform', { value: platform })
os.release = () => '10.0.22631'
