import { readdir, stat } from 'node:fs/promises'
import type { PortSummary } from '@shared/api/sources'
import { codeOf } from '@shared/util/errors'

/** USB ports first. */
export async function listPorts(): Promise<PortSummary[]> {
  const { SerialPort } = await import('serialport')
  try {
    const ports = (await SerialPort.list()).map((port) => ({
      path: port.path,
      description: port.manufacturer ?? '',
      usbId: port.vendorId && port.productId ? `${port.vendorId}:${port.productId}`.toLowerCase() : null,
      serialNumber: port.serialNumber ?? null,
    }))
    return ports.sort(
      (one, other) =>
        Number(!one.usbId) - Number(!other.usbId) || one.path.localeCompare(other.path, 'en', { numeric: true }),
    )
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'EACCES') throw error
    return listWithoutUdev()
  }
}

/** Changes when a port comes or goes; null where the system does not tell. On Linux a listing starts a process. */
export async function portsStamp(): Promise<number | null> {
  return process.platform === 'linux' ? ((await stat('/dev').catch(() => null))?.mtimeMs ?? null) : null
}

/** serialport asks udevadm on Linux, which containers and small systems lack. */
async function listWithoutUdev(): Promise<PortSummary[]> {
  const names = (await readdir('/dev')).filter((name) => /^(tty(USB|ACM|AMA)|rfcomm)\d+$/.test(name))
  return names.sort().map((name) => ({ path: `/dev/${name}`, description: '', usbId: null, serialNumber: null }))
}

/** The same for one board on any USB socket, if it has a serial number. */
export function hardwareIdentity(port: PortSummary | undefined): string | null {
  return port?.usbId && port.serialNumber ? `usb:${port.usbId}:${port.serialNumber}` : null
}
