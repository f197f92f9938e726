import { ERROR } from '@shared/protocols/bgapi/errors'
import { GATT, MAX_READ_BYTES } from '@shared/protocols/bgapi/handles'
import { VALUE_TYPE } from '@shared/protocols/bgapi/types'
import { uuidFromWire, uuidToWire } from '@shared/protocols/bgapi/value-text'
import { canWrite } from '@shared/protocols/gatt/profile'
import { parseHex, toHex } from '@shared/util/bytes'
import type { PeripheralModel } from '../../links/ble/peripheral-model'
import { type Attribute, attributeTable } from './attribute-table'
import type { Handlers, SimulatedModule } from './module'

const connection = 0
const MAX_NOTIFIED_BYTES = 20

/** The simulated dongle's GATT procedures, run against one peripheral. */
export class AttClient {
  private table: Attribute[] | null = null
  private prepared = { handle: 0, data: '' }

  constructor(
    private readonly module: () => SimulatedModule,
    private readonly peripheral: PeripheralModel,
  ) {}

  open(): void {
    this.table = attributeTable(this.peripheral.services)
  }

  close(): void {
    this.table = null
  }

  notify(uuid: string, bytes: Uint8Array): void {
    const descriptor = this.table?.find(({ describes }) => describes === uuid)
    if (!descriptor) return
    const type = descriptor.value === '0200' ? VALUE_TYPE.indicate : VALUE_TYPE.notify
    this.value(descriptor.handle - 1, type, toHex(bytes.subarray(0, MAX_NOTIFIED_BYTES)))
  }

  handlers(): Handlers {
    const procedure =
      <Params extends { connection: number }>(run: (params: Params) => void) =>
      (params: Params) =>
        this.table && params.connection === connection ? run(params) : { result: ERROR.not_connected }
    return {
      attclient_read_by_group_type: procedure(({ start, end, uuid }) =>
        this.list(start, end, uuid, (found) =>
          this.module().raise('attclient_group_found', {
            connection,
            start: found.handle,
            end: found.end,
            uuid: found.value ?? '',
          }),
        ),
      ),
      attclient_read_by_type: procedure(({ start, end, uuid }) =>
        this.list(start, end, uuid, (found) => this.value(found.handle, VALUE_TYPE.byType, this.pieces(found)[0])),
      ),
      attclient_find_information: procedure(({ start, end }) =>
        this.list(start, end, null, ({ handle: chrhandle, uuid }) =>
          this.module().raise('attclient_find_information_found', { connection, chrhandle, uuid: uuidToWire(uuid) }),
        ),
      ),
      attclient_read_by_handle: procedure(({ chrhandle }) => this.read(chrhandle, false)),
      attclient_read_long: procedure(({ chrhandle }) => this.read(chrhandle, true)),
      attclient_attribute_write: procedure(({ atthandle, data }) =>
        this.complete(this.write(atthandle, data), atthandle),
      ),
      attclient_write_command: (params) =>
        this.module().happens('refused')
          ? { result: ERROR.out_of_memory }
          : procedure(() => void this.write(params.atthandle, params.data))(params),
      attclient_prepare_write: procedure(({ atthandle: handle, offset, data }) => {
        this.prepared = { handle, data: this.prepared.data.slice(0, 2 * offset) + data }
        this.complete(ERROR.success, handle)
      }),
      attclient_execute_write: procedure(({ commit }) => {
        const { handle, data } = this.prepared
        this.complete(commit ? this.write(handle, data) : ERROR.success, handle)
      }),
    }
  }

  private list(start: number, end: number, wireUuid: string | null, report: (found: Attribute) => void): void {
    const wanted = wireUuid === null ? null : uuidFromWire(wireUuid)
    const found = (this.table ?? []).filter(
      ({ handle, uuid }) => handle >= start && handle <= end && uuid === (wanted ?? uuid),
    )
    found.forEach(report)
    const last = found.at(-1)
    this.complete(last ? ERROR.success : ERROR.attribute_not_found, Math.min(0xffff, (last?.handle ?? start) + 1))
  }

  private pieces({ value, uuid }: Attribute): string[] {
    return (value ?? toHex(this.peripheral.read(uuid))).match(new RegExp(`.{1,${2 * MAX_READ_BYTES}}`, 'g')) ?? ['']
  }

  private read(handle: number, long: boolean): void {
    const attribute = this.table?.[handle - 1]
    if (!attribute?.properties.includes('read'))
      return this.complete(attribute ? ERROR.read_not_permitted : ERROR.invalid_handle, handle)
    const pieces = this.pieces(attribute)
    // A short read that succeeds sends no procedure_completed.
    if (!long) return this.value(handle, VALUE_TYPE.read, pieces[0])
    for (const piece of pieces) this.value(handle, VALUE_TYPE.blob, piece)
    this.complete(ERROR.success, handle)
  }

  private write(handle: number, data: string): number {
    const attribute = this.table?.[handle - 1]
    if (!attribute || !canWrite(attribute)) return attribute ? ERROR.write_not_permitted : ERROR.invalid_handle
    if (attribute.uuid === GATT.clientConfiguration && attribute.describes) {
      attribute.value = data
      this.peripheral.subscribe(attribute.describes, data !== '0000')
    } else {
      this.peripheral.write(attribute.uuid, parseHex(data))
    }
    return ERROR.success
  }

  private value(atthandle: number, type: number, value: string): void {
    this.module().raise('attclient_attribute_value', { connection, atthandle, type, value })
  }

  private complete(result: number, chrhandle: number): void {
    this.module().raise('attclient_procedure_completed', { connection, result, chrhandle })
  }
}
