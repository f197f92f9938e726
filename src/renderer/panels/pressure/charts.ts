/** A numeric axis with its unit, as all charts of the pressure bench draw it. */
export const axisAcross = (name: string) =>
  ({ type: 'value', name, nameLocation: 'middle', nameGap: 22, axisLine: { onZero: false } }) as const

export const axisUp = (name: string) =>
  ({ type: 'value', name, nameGap: 10, nameTextStyle: { align: 'left' }, axisLine: { onZero: false } }) as const

export interface Rule {
  readonly xAxis?: number
  readonly yAxis?: number
  readonly name: string
  readonly colour: string
  readonly position?: 'insideStartTop' | 'insideStartBottom' | 'insideEndTop' | 'insideEndBottom' | 'end'
}

/** Dashed, labelled lines across a chart. */
export const rules = (lines: readonly Rule[]) => ({
  silent: true,
  symbol: 'none',
  precision: 3,
  data: lines.map(({ colour, position = 'insideEndTop', ...line }) => ({
    ...line,
    lineStyle: { color: colour, type: 'dashed' as const },
    label: { formatter: '{b}', position, color: colour, fontSize: 11 },
  })),
})
