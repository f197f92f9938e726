import type { CheckedPoint } from '../../analysis/pressure/calibration/verification'
import { clamp } from '../../util/clamp'
import { formatNumber } from '../../util/format'
import { html, type Markup } from '../html'

const [LEFT, RIGHT, TOP, BOTTOM] = [56, 660, 20, 130]

/** Half the height of an error plot. As-found errors far beyond it go on its edge, and do not flatten the rest. */
export function errorReach(points: readonly CheckedPoint[], limit: number | null): number {
  const asLeft = Math.max(limit ?? 0.1, ...points.map(({ error }) => Math.abs(error)))
  const asFound = Math.max(0, ...points.map(({ asFoundError }) => Math.abs(asFoundError ?? 0)))
  return Math.ceil(1.2 * clamp(asFound, asLeft, 4 * asLeft))
}

/** Multiples of 1, 2 or 5 times a power of ten, from the one nearest to `low` to the one nearest to `high`. */
export function roundTicks(low: number, high: number): number[] {
  const rough = (high - low || 1) / 8
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10)
  const first = Math.round(low / step)
  return Array.from({ length: Math.round(high / step) - first + 1 }, (_, at) => (first + at) * step)
}

/** Error against reference, as SVG. Shapes tell the points apart, so it prints in black and white. */
export function errorPlot(points: readonly CheckedPoint[], limit: number | null, unit: string): Markup {
  const references = points.map(({ reference }) => reference)
  const ticks = roundTicks(Math.min(...references), Math.max(...references))
  const [low, high] = [Math.min(ticks[0], ...references), Math.max(ticks[ticks.length - 1], ...references)]
  const reach = errorReach(points, limit)
  const x = (reference: number): number =>
    Math.round(LEFT + 12 + ((RIGHT - LEFT - 24) * (reference - low)) / (high - low || 1))
  const y = (error: number): number => Math.round((TOP + BOTTOM) / 2 - ((BOTTOM - TOP) * error) / (2 * reach))
  const mark = (reference: number, error: number, shape: string): Markup =>
    html`<text x="${x(reference)}" y="${y(error) + 4}" text-anchor="middle">${shape}</text>`
  const rule = (error: number): Markup =>
    html`<path d="M${LEFT} ${y(error)}H${RIGHT}" stroke="#777" stroke-dasharray="${error === 0 ? 'none' : '5 4'}" />`
  const label = (error: number): Markup =>
    html`<path d="M${LEFT - 4} ${y(error)}H${LEFT}" stroke="#777" />
      <text x="${LEFT - 6}" y="${y(error) + 4}" text-anchor="end">${formatNumber(error, 3)}</text>`
  return html`<svg viewBox="0 0 670 164" font-size="11" role="img" aria-label="Error against reference">
    <text x="${LEFT}" y="12">Error (${unit})</text>
    <text x="${RIGHT}" y="12" text-anchor="end">
      ▲ going up, ▼ coming down, × as found, dashed: limit${limit === null ? '' : ` of ±${limit}`}
    </text>
    <rect x="${LEFT}" y="${TOP}" width="${RIGHT - LEFT}" height="${BOTTOM - TOP}" fill="none" stroke="#bbb" />
    ${(limit === null ? [0] : [-limit, 0, limit]).map(rule)}
    ${roundTicks(-reach, reach)
      .filter((tick) => Math.abs(tick) <= reach)
      .map(label)}
    ${ticks.map((tick) => html`<text x="${x(tick)}" y="${BOTTOM + 14}" text-anchor="middle">${formatNumber(tick, 3)}</text>`)}
    <text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 30}" text-anchor="middle">Reference (${unit})</text>
    ${points.map(({ reference, error, asFoundError, direction }) => [
      mark(reference, error, direction === 'down' ? '▼' : '▲'),
      asFoundError !== null && mark(reference, clamp(asFoundError, -reach, reach), '×'),
    ])}
  </svg>`
}
