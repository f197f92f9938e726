export interface SerialService {
  readonly title: string
  readonly service: string
  readonly notify: string
  readonly write: string
}

/** Services that carry a serial line. The first that a peripheral has is taken. */
export const SERIAL_SERVICES: readonly SerialService[] = [
  {
    title: 'Nordic UART',
    service: '6e400001b5a3f393e0a9e50e24dcca9e',
    notify: '6e400003b5a3f393e0a9e50e24dcca9e',
    write: '6e400002b5a3f393e0a9e50e24dcca9e',
  },
  { title: 'HM-10', service: 'ffe0', notify: 'ffe1', write: 'ffe1' },
  {
    title: 'BerryMed',
    service: '49535343fe7d4ae58fa99fafd205e455',
    notify: '495353431e4d4bd9ba6123c647249616',
    write: '49535343884143f4a8d4ecbe34729bb3',
  },
]

/** They notify too, but update the firmware: Nordic's two, MCUmgr's and TI's. */
export const UPDATE_SERVICES: readonly string[] = [
  'fe59',
  '000015301212efde1523785feabcd123',
  '8d53dc1d1db74cd3868b8a527460aa84',
  'f000ffc004514000b000000000000000',
]
