import { parseXml, XmlElement } from '@rgrove/parse-xml'
import { messageOf, UserError } from '../../../util/errors'
import { type Kind, MAX_LENGTH } from '../messages'
import type { TypeName } from '../types'
import { type ApiFile, apiFile, NAME } from './api'
import { DEVICE } from './search'

/** By the `type` attribute. A number is the size of bytes that have no count. */
const WIRE_TYPES = new Map<string, TypeName | number>(
  Object.entries({
    ...{
      uint8: 'u8',
      int8: 'i8',
      uint16: 'u16',
      int16: 'i16',
      uint32: 'u32',
      int32: 'i32',
      uint64: 'u64',
      int64: 'i64',
    },
    ...{ uint8array: 'bytes', uint16array: 'longBytes', bd_addr: 'address', hw_addr: 'mac', ipv4: 'ipv4' },
    ...{ uuid_128: 16, aes_key_128: 16, sl_bt_uuid_64_t: 8, sl_bt_uuid_16_t: 2 },
  } as const),
)
const HANDLES = ['characteristic', 'descriptor', 'attribute_handle']
// A file does not say in which unit a number is, so these go by the names of the message and the parameter.
const KNOWN_PARAMS: readonly (readonly [RegExp, from: TypeName, to: TypeName])[] = [
  [/^connection_(set_(default_)?)?parameters\.(m(in|ax)_)?interval$/, 'u16', 'interval'],
  [/^connection_(set_(default_)?)?parameters\.latency$/, 'u16', 'latency'],
  [/^connection_(set_(default_)?)?parameters\.timeout$/, 'u16', 'timeout'],
  [/^scanner_set_\w+\.(scan_)?(interval|window)$/, 'u16', 'advTime'],
  [/^(scanner_\w+_report|(legacy_|extended_)?advertiser_set_data)\.(adv_)?data$/, 'bytes', 'longAdvert'],
  [/^gatt_server_(find_attribute|read_attribute_type)\.type$/, 'bytes', 'uuid'],
  [/^gatt_characteristic\.properties$/, 'u8', 'properties'],
]

const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  (parent?.children ?? []).filter((child): child is XmlElement => child instanceof XmlElement && child.name === name)

const attribute = (element: XmlElement, name: string): string =>
  (element.attributes[name] as string | undefined)?.trim() ?? ''

const shown = (text: string): string => JSON.stringify(text.slice(0, 40))

function nameOf(element: XmlElement, within: string): string {
  const name = attribute(element, 'name')
  if (NAME.test(name)) return name
  throw new UserError(
    `A ${element.name} of ${within} has ${name ? `the name ${shown(name)}, which is no identifier` : 'no name'}.`,
  )
}

function indexOf(element: XmlElement, name: string): number {
  const text = attribute(element, 'index')
  if (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) <= 0xff) return Number(text)
  throw new UserError(`The index of ${name} is ${shown(text)}; it must be a number from 0 to 255.`)
}

function rootOf(text: string): XmlElement {
  // Editors leave blank lines in front, where XML allows none.
  const xml = text.trimStart()
  if (!xml.startsWith('<')) throw new UserError(xml ? 'It is not XML.' : 'It is empty.')
  if (/^<(!doctype\s+)?html/i.test(xml)) throw new UserError('It is a web page. Download the raw file instead.')
  try {
    return parseXml(xml).root as XmlElement
  } catch (error) {
    const cause = error instanceof RangeError ? 'Its elements are nested too deeply' : messageOf(error).split('\n')[0]
    throw new UserError(`Its XML is damaged: ${cause.slice(0, 200)}.`)
  }
}

class ApiReader {
  private readonly lines: string[] = []
  private readonly taken = new Map<string, string>()
  private readonly datatypes: ReadonlyMap<string, XmlElement>

  /** Before stack 3.0, the status codes were Bluegiga's. */
  constructor(
    private readonly root: XmlElement,
    private readonly prefix: string,
    private readonly statusType: TypeName,
  ) {
    const declared = childrenOf(root, 'datatypes').flatMap((group) => childrenOf(group, 'datatype'))
    this.datatypes = new Map(declared.map((datatype) => [attribute(datatype, 'name'), datatype]))
  }

  read(): string[] {
    for (const group of childrenOf(this.root, 'class')) {
      const className = this.prefix + nameOf(group, 'the API')
      const classId = indexOf(group, `the class ${className}`)
      for (const kind of ['command', 'event'] as const)
        for (const message of childrenOf(group, kind)) {
          const name = `${className}_${nameOf(message, `the class ${className}`)}`
          const place = `${classId} ${indexOf(message, name)}`
          this.claim(kind, place, name)
          const add = (as: Kind, list: string) =>
            this.lines.push([as, place, className, name, ...this.paramsOf(message, list, name)].join(' '))
          add(kind, 'params')
          if (kind === 'command' && !/^(true|1)$/i.test(attribute(message, 'no_return'))) add('response', 'returns')
        }
    }
    return this.lines
  }

  private claim(kind: Kind, place: string, name: string): void {
    const rival = this.taken.get(`${kind} ${place}`)
    if (rival) throw new UserError(`The ${kind}s ${rival} and ${name} have the same class and index.`)
    if (this.taken.has(`${kind} ${name}`)) throw new UserError(`Two ${kind}s are named ${name}.`)
    this.taken.set(`${kind} ${place}`, name).set(`${kind} ${name}`, name)
  }

  private paramsOf(message: XmlElement, list: string, within: string): string[] {
    const names = new Set<string>()
    return childrenOf(childrenOf(message, list).at(0), 'param').map((param) => {
      const name = nameOf(param, within)
      if (names.has(name)) throw new UserError(`${within} has two parameters named ${name}.`)
      names.add(name)
      const type = this.typeOf(param, `${within}.${name}`)
      return type === 'u8' ? name : `${name}:${type}`
    })
  }

  private typeOf(param: XmlElement, path: string): string {
    const meaning = attribute(param, 'datatype')
    const datatype = this.datatypes.get(meaning)
    const stated = attribute(param, 'type') || (datatype ? attribute(datatype, 'base') : meaning)
    // A type that is newer than this list can still be read as bytes, if the file gives its size.
    const length =
      (datatype && !stated.endsWith('array')) || stated === 'byte_array'
        ? Number(datatype && attribute(datatype, 'length'))
        : 0
    const wire = WIRE_TYPES.get(stated) ?? length
    if (typeof wire === 'number') {
      if (Number.isInteger(wire) && wire > 0 && wire <= MAX_LENGTH)
        return `${/uuid_(16|128)/.test(stated) ? 'fixedUuid' : 'fixed'}:${wire}`
      throw new UserError(`${path} has the type ${shown(stated)}, whose size is not known.`)
    }
    if (wire === 'u16' && meaning === 'errorcode') return this.statusType
    if (wire === 'u16' && HANDLES.includes(meaning)) return 'handle'
    if (wire === 'i8' && meaning === 'dbm') return 'dbm'
    if (wire === 'u8' && meaning === 'att_opcode') return 'opcode'
    if (wire === 'bytes' && meaning === 'uuid') return 'uuid'
    return KNOWN_PARAMS.find(([pattern, from]) => from === wire && pattern.test(path))?.[2] ?? wire
  }
}

/** Reads the text of an .xapi file. What it throws is a sentence about the file. */
export function parseXapi(text: string, name: string): ApiFile {
  const root = rootOf(text)
  if (root.name !== 'api') throw new UserError(`Its root element is <${root.name.slice(0, 40)}>, where <api> is due.`)
  const id = attribute(root, 'device_id')
  const device = id === '' ? NaN : Number(id)
  if (device === 0) throw new UserError('It describes Bluegiga’s BLE112 family, which is built in and needs no file.')
  if (!Object.values<number>(DEVICE).includes(device))
    throw new UserError(`Its device_id is ${shown(id)}; Bluetooth has 4, and the mesh 5.`)
  const version = attribute(root, 'version').slice(0, 40) || null
  const isOld = version
    ? parseInt(version) < 3 && device === DEVICE.bluetooth
    : attribute(root, 'device_name') === 'gecko'
  // The mesh has classes of the same names as Bluetooth's.
  const prefix = device === DEVICE.bluetooth ? '' : device === DEVICE.mesh ? 'btmesh_' : 'debug_'
  const lines = new ApiReader(root, prefix, isOld ? 'error' : 'status').read()
  if (lines.length === 0) throw new UserError('It describes no command and no event.')
  const file = apiFile.safeParse({ format: 1, name: name.slice(0, 300), device, version, messages: lines.join('\n') })
  if (file.success) return file.data
  throw new UserError(`It cannot be used: ${file.error.issues[0].message}.`)
}
