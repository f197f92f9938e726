import { expect, it } from 'vitest'
import { chooseCharacteristics } from '@shared/protocols/ble-serial/choose'
import { characteristicsOf } from '@shared/protocols/gatt/profile'
import { HM_10, NORDIC_UART, service, TWO_STREAMS } from '../../../support/ble/serial-peripheral'

const BATTERY = service('180f', { '2a19': 'read notify' })
const UPDATE = service('fe59', { '8ec90003f3154f609fb8838830daea50': 'write indicate' })
const [RX, TX] = NORDIC_UART.characteristics.map(({ uuid }) => uuid)
const BERRYMED = service('49535343fe7d4ae58fa99fafd205e455', {
  '49535343aca3481c91ecd85e28a60318': 'write notify',
  '495353431e4d4bd9ba6123c647249616': 'notify',
  '49535343884143f4a8d4ecbe34729bb3': 'write',
})

function choose(services, wanted = {}) {
  const { notify, write } = chooseCharacteristics(characteristicsOf(services), {
    target: 'Patch',
    notify: '',
    write: '',
    ...wanted,
  })
  return [notify.port.slice(0, 12), write?.port.slice(0, 12)]
}

it.each([
  ['Nordic UART beside others', [BATTERY, TWO_STREAMS, NORDIC_UART], ['6e400003b5a3', '6e400002b5a3']],
  [
    'Nordic UART, swapped',
    [service(NORDIC_UART.uuid, { [RX]: 'notify', [TX]: 'write' })],
    ['6e400002b5a3', '6e400003b5a3'],
  ],
  ['HM-10', [HM_10], ['ffe1', 'ffe1']],
  ['BerryMed', [BERRYMED], ['495353431e4d', '495353438841']],
  ['a vendor’s only stream', [BATTERY, UPDATE, service('fff0', { fff1: 'notify', fff2: 'write' })], ['fff1', 'fff2']],
  ['one that only sends', [service('abc0', { abc1: 'indicate' })], ['abc1', undefined]],
])('finds %s', (_name, services, expected) => expect(choose(services)).toEqual(expected))

it('takes a UUID in any spelling, and refuses one that does not suit', () => {
  const wanted = { notify: '0000FFF3-0000-1000-8000-00805F9B34FB', write: '0xfff4' }
  expect(choose([NORDIC_UART, TWO_STREAMS], wanted)).toEqual(['fff3', 'fff4'])
  expect(() => choose([TWO_STREAMS], { notify: 'fff2' })).toThrow(/no notify characteristic fff2.*fff1, fff3/)
  expect(() => choose([BATTERY])).toThrow(/no known serial service.*2a19 \(Battery Level\)/)
  expect(() => choose([])).toThrow('None of its characteristics notifies.')
})
