import { ROLES } from '@shared/model/channel'
import { CHECK_NAMES } from '@shared/protocols/board/checks'
import { INTEGER_TYPES, NUMBER_TYPES } from '@shared/protocols/board/numbers'

/** One key of a description, as an input. An empty input removes the key, unless it is `required`. */
export interface Property {
  readonly key: string
  readonly label: string
  readonly input: 'text' | 'number' | 'flag' | readonly (readonly [value: string, label: string])[]
  readonly placeholder?: string
  /** It tells the kind of field, so it stays even when empty. */
  readonly required?: boolean
}

export interface ItemForm {
  readonly title: string
  /** In the item's row. */
  readonly main: readonly Property[]
  /** Beneath it, on request. */
  readonly more: readonly Property[]
  /** The key of the list that it holds, and what that list holds. */
  readonly inner?: readonly [key: string, of: ListKind]
}

export type ListKind = 'field' | 'bits' | 'alternative'

const plain = (values: readonly string[]): [string, string][] => values.map((value) => [value, value])
export const ORDERS = [
  ['little', 'low byte first'],
  ['big', 'high byte first'],
] as const

const name: Property = { key: 'name', label: 'Name', input: 'text', placeholder: 'name', required: true }
const label: Property = { ...name, required: false }
const byteOrder: Property = { key: 'byteOrder', label: 'Byte order', input: [['', "the frame's"], ...ORDERS] }
const scale: Property = { key: 'scale', label: 'Scale', input: 'number', placeholder: '× 1' }
const unit: Property = { key: 'unit', label: 'Unit', input: 'text', placeholder: 'unit' }
const from: Property = { key: 'from', label: 'Lowest bit', input: 'number', placeholder: 'from bit' }
const width: Property = { key: 'width', label: 'Bits', input: 'number', placeholder: '1 bit' }
const meaning: Property[] = [
  { key: 'offset', label: 'Offset', input: 'number', placeholder: '0' },
  { key: 'role', label: 'Role', input: [['', 'by its name'], ...plain(ROLES)] },
  { key: 'invalid', label: 'Means no value', input: 'number' },
  {
    key: 'time',
    label: 'Clock',
    input: [
      ['', 'no'],
      ['s', 'in s'],
      ['ms', 'in ms'],
      ['us', 'in µs'],
    ],
  },
  { key: 'counter', label: 'Counter', input: 'flag' },
]
const type: Property = { key: 'type', label: 'Type', input: plain(NUMBER_TYPES) }

const FORMS = {
  value: { title: 'Value', main: [name, type, scale, unit], more: [byteOrder, ...meaning] },
  counter: {
    title: 'Counter',
    main: [name, type],
    more: [
      byteOrder,
      meaning[4],
      { key: 'step', label: 'Goes up by', input: 'number', placeholder: '1' },
      { key: 'wrap', label: 'Is 0 again at', input: 'number' },
    ],
  },
  const: {
    title: 'Constant',
    main: [{ key: 'const', label: 'Bytes', input: 'text', placeholder: 'aa 55', required: true }],
    more: [label, { key: 'mask', label: 'Mask', input: 'text', placeholder: 'all bits' }],
  },
  skip: {
    title: 'Skip',
    main: [{ key: 'skip', label: 'Bytes', input: 'number', placeholder: 'bytes, or rest', required: true }, label],
    more: [],
  },
  length: {
    title: 'Length',
    main: [
      { key: 'length', label: 'Type', input: plain(['u8', 'u16', 'u32']) },
      {
        key: 'counts',
        label: 'Counts',
        input: [
          ['', 'of the payload'],
          ['rest', 'of all after it'],
          ['frame', 'of the frame'],
        ],
      },
    ],
    more: [
      byteOrder,
      { key: 'plus', label: 'Leaves out', input: 'number', placeholder: '0 bytes' },
      { key: 'max', label: 'At most', input: 'number' },
    ],
  },
  check: {
    title: 'Check',
    main: [
      { key: 'check', label: 'Kind', input: plain(CHECK_NAMES) },
      { key: 'from', label: 'From byte', input: 'number', placeholder: '0' },
    ],
    more: [byteOrder],
  },
  repeat: {
    title: 'Repeat',
    main: [{ key: 'repeat', label: 'Times', input: 'number', placeholder: 'times, or rest', required: true }],
    more: [],
    inner: ['fields', 'field'],
  },
  bits: {
    title: 'Bit fields',
    main: [{ ...type, input: plain(INTEGER_TYPES) }],
    more: [byteOrder],
    inner: ['bits', 'bits'],
  },
  choice: { title: 'One of', main: [], more: [], inner: ['choice', 'alternative'] },
  alternative: {
    title: 'Kind',
    main: [label],
    more: [{ key: 'occasional', label: 'Takes no time', input: 'flag' }],
    inner: ['fields', 'field'],
  },
  valueBits: {
    title: 'Bits',
    main: [name, from, width],
    more: [scale, unit, ...meaning, { key: 'signed', label: 'Signed', input: 'flag' }],
  },
  constBits: {
    title: 'Fixed bits',
    main: [{ key: 'const', label: 'Value', input: 'number', required: true }, from, width],
    more: [],
  },
} satisfies Record<string, ItemForm>

export function formOf(item: object, of: ListKind): ItemForm {
  if (of === 'alternative') return FORMS.alternative
  if (of === 'bits') return 'const' in item ? FORMS.constBits : FORMS.valueBits
  const kind = (['const', 'skip', 'check', 'length', 'repeat', 'choice', 'bits'] as const).find((key) => key in item)
  return FORMS[kind ?? ('counter' in item && item.counter ? 'counter' : 'value')]
}

/** What can be added to a list. `name` is one that no field has. */
export function newItems(of: ListKind, name: string): object[] {
  const value = { name, type: 'i16' }
  if (of === 'alternative') return [{ fields: [value] }]
  if (of === 'bits')
    return [
      { name, from: 0, width: 1 },
      { const: 0, from: 0, width: 1 },
    ]
  return [
    value,
    { const: 'aa 55' },
    { name: 'counter', type: 'u8', counter: true },
    { repeat: 2, fields: [value] },
    { type: 'u8', bits: [{ name, from: 0, width: 1 }] },
    { skip: 1 },
    { length: 'u8' },
    { check: 'sum8' },
  ]
}
