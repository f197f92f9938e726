import { decodeUtf8, toHex } from '../../util/bytes'
import { dashedUuid, STANDARD } from './profile'

/** The services and characteristics that vital-sign hardware is likely to have. */
const NAMES: ReadonlyMap<string, string> = new Map([
  ['1800', 'Generic Access'],
  ['1801', 'Generic Attribute'],
  ['1809', 'Health Thermometer'],
  ['180a', 'Device Information'],
  ['180d', 'Heart Rate'],
  ['180f', 'Battery'],
  ['1810', 'Blood Pressure'],
  ['1822', 'Pulse Oximeter'],
  ['2800', 'Primary Service'],
  ['2803', 'Characteristic'],
  ['2901', 'User Description'],
  ['2902', 'Client Configuration'],
  ['2a00', 'Device Name'],
  ['2a01', 'Appearance'],
  ['2a04', 'Preferred Connection Parameters'],
  ['2a05', 'Service Changed'],
  ['2a19', 'Battery Level'],
  ['2a1c', 'Temperature Measurement'],
  ['2a1e', 'Intermediate Temperature'],
  ['2a23', 'System ID'],
  ['2a24', 'Model Number'],
  ['2a25', 'Serial Number'],
  ['2a26', 'Firmware Revision'],
  ['2a27', 'Hardware Revision'],
  ['2a28', 'Software Revision'],
  ['2a29', 'Manufacturer Name'],
  ['2a35', 'Blood Pressure Measurement'],
  ['2a36', 'Intermediate Cuff Pressure'],
  ['2a37', 'Heart Rate Measurement'],
  ['2a38', 'Body Sensor Location'],
  ['2a39', 'Heart Rate Control Point'],
  ['2a5e', 'PLX Spot-Check Measurement'],
  ['2a5f', 'PLX Continuous Measurement'],
  ['6e400001b5a3f393e0a9e50e24dcca9e', 'Nordic UART'],
  ['6e400002b5a3f393e0a9e50e24dcca9e', 'Nordic UART RX'],
  ['6e400003b5a3f393e0a9e50e24dcca9e', 'Nordic UART TX'],
  ['c8634ab0651011e498030800200c9a66', 'WiER'],
  ['c8634ab1651011e498030800200c9a66', 'WiER samples'],
  ['c8634ab2651011e498030800200c9a66', 'WiER configuration'],
])

export const uuidName = (uuid: string): string | undefined => NAMES.get(uuid)

/** The name where one is known, else the UUID. */
export const uuidLabel = (uuid: string): string => uuidName(uuid) ?? dashedUuid(uuid)

/** A value as text where it reads as such, else in hex. */
export function describeValue(uuid: string, bytes: Uint8Array): string {
  if (bytes.length === 0) return '(empty)'
  if (uuid === STANDARD.battery && bytes.length === 1) return `${bytes[0]} %`
  const text = decodeUtf8(bytes).replace(/\0+$/, '')
  return /^[^\p{C}\ufffd]{3,}$/u.test(text) ? text : toHex(bytes, ' ')
}
