/* eslint-disable @typescript-eslint/no-require-imports */
// Loaded into the BLE process before noble: the compiled HCI socket, as Linux treats it without CAP_NET_RAW.
const Module = require('node:module')

class BluetoothHciSocket {
  bindRaw() {}
  start() {}
  stop() {}
  setFilter() {}
  isDevUp = () => true
  write() {
    this.emit('error', Object.assign(new Error('Operation not permitted'), { syscall: 'write', errno: 1 }))
  }
}

const load = Module._load
Module._load = function (request, ...rest) {
  return request === 'node-gyp-build' ? () => ({ BluetoothHciSocket }) : load.call(this, request, ...rest)
}
