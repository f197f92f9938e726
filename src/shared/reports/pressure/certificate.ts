import {
  type CheckedPoint,
  type Verification,
  verdictOf,
  verify,
} from '../../analysis/pressure/calibration/verification'
import type { Calibration } from '../../model/calibration'
import { formatNumber } from '../../util/format'
import { groundsOf, hundredths, signed, verificationFacts } from './calibration-words'
import { errorPlot } from './error-plot'
import { html, type Markup } from '../html'

// prettier-ignore
const STYLE = html`<style>
  @page { margin: 14mm; }
  body { max-width: 182mm; margin: 0 auto; padding: 4mm 0; font: 9.5pt/1.3 system-ui, sans-serif; color: #111; background: #fff; }
  header { display: flex; justify-content: space-between; align-items: center; border-bottom: 2px solid; }
  h1 { margin: 0 0 4px; font-size: 18pt; }
  h2 { margin: 10px 0 3px; font-size: 10.5pt; break-after: avoid; }
  p { margin: 4px 0; overflow-wrap: anywhere; }
  .verdict { font-size: 14pt; }
  .ground { margin: 2px 0; font-weight: 600; }
  .columns { display: grid; grid-template-columns: 1fr 1fr; gap: 0 16px; }
  dl { display: grid; grid-template-columns: 42% 1fr; gap: 1px 6px; margin: 0; }
  dt { color: #555; }
  dd { margin: 0; overflow-wrap: anywhere; }
  table { width: 100%; border-collapse: collapse; }
  th, td { padding: 1px 6px; border-bottom: 1px solid #ccc; text-align: right; }
  tr, svg, footer { break-inside: avoid; }
  footer { margin-top: 26px; padding-top: 3px; border-top: 1px solid; color: #555; }
</style>`

const METHODS: Readonly<Record<Calibration['method'], string>> = {
  'two-point': 'Static comparison with the reference. The line runs through two points; the others check it.',
  'least-squares': 'Static comparison with the reference. The line is fitted to all points by least squares.',
  're-zero': 'The offset was set at zero pressure. The gain is that of the previous calibration.',
  verification: 'Static comparison with the reference. The previous calibration was checked and not changed.',
  entered: 'The coefficients were entered, with no measurement.',
}

const section = (title: string, facts: readonly (readonly [string, string])[]): Markup =>
  html`<section>
    <h2>${title}</h2>
    <dl>
      ${facts.map(
        ([name, value]) =>
          html`<dt>${name}</dt>
            <dd>${value || 'not stated'}</dd>`,
      )}
    </dl>
  </section>`

function resultOf({ fitted, pass }: CheckedPoint): string {
  return pass === false ? 'Fail' : fitted ? 'Fitted' : verdictOf(pass)
}

function pointsTable({ unit, rawUnit }: Calibration, points: readonly CheckedPoint[]): Markup {
  const headings = [
    `Reference (${unit})`,
    'Going',
    `Raw${rawUnit && ` (${rawUnit})`}`,
    `As found error (${unit})`,
    `As left (${unit})`,
    `As left error (${unit})`,
    'Result',
  ]
  const rows = points.map((point) => [
    hundredths(point.reference),
    point.direction ?? '',
    formatNumber(point.raw, 7),
    signed(point.asFoundError),
    hundredths(point.indicated),
    signed(point.error),
    resultOf(point),
  ])
  return html`<table>
    <thead>
      <tr>
        ${headings.map((heading) => html`<th>${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${row.map((cell) => html`<td>${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`
}

function rules({ limit, unit }: Calibration, { uncertainty }: Verification): Markup {
  const part = (value: number | null): string => (value === null ? 'not known' : `${formatNumber(value, 2)} ${unit}`)
  const passRule =
    limit === null
      ? 'No limit was stated.'
      : `The error (indicated minus reference) must be within ±${limit} ${unit} at every point, with points near both ends of the range and in its middle half. Where they were tested, the hysteresis must be within ${limit} ${unit} and the leak within its own limit. The uncertainty is stated and not taken off the limit.`
  return html`<h2>Pass rule and uncertainty</h2>
    <p>${passRule}</p>
    <p>
      ${`The uncertainty is the root sum of squares of the noise of one reading (${part(uncertainty.noise)}), the resolution (${part(uncertainty.resolution)}) and the reference (${part(uncertainty.reference)}), times the coverage factor k = ${uncertainty.coverage}, for about 95 %.`}
    </p>`
}

export const certificateNumber = ({ details, createdAt, id }: Calibration): string =>
  details.number || `${createdAt.slice(0, 10).replaceAll('-', '')}-${id.slice(0, 6).toUpperCase()}`

/** One page of HTML that loads nothing and runs nothing. */
export function certificate(calibration: Calibration, issuedAt: Date): string {
  const { details, unit, rawUnit, createdAt } = calibration
  const verification = verify(calibration)
  const { points } = verification
  const calibratedOn = new Date(createdAt).toISOString()
  const overdue = /^\d{4}-\d\d-\d\d$/.test(details.referenceDue) && details.referenceDue < calibratedOn.slice(0, 10)
  const stated = details.referenceUncertainty
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>Calibration certificate ${certificateNumber(calibration)}</title>
        ${STYLE}
      </head>
      <body>
        <header>
          <h1>Calibration certificate</h1>
          <strong class="verdict">Result: ${verdictOf(verification.pass)}</strong>
        </header>
        ${groundsOf(verification).map((ground) => html`<p class="ground">${ground}</p>`)}
        ${calibration.simulated && html`<p><strong>Simulated: these points come from the practice rig, not from a sensor.</strong></p>`}
        <div class="columns">
          ${section('Certificate', [
            ['Number', certificateNumber(calibration)],
            ['Calibrated', `${calibratedOn.slice(0, 16).replace('T', ' ')} UTC`],
            ['Issued', issuedAt.toISOString().slice(0, 10)],
            ['Next due', details.nextDue],
            ['Calibrated by', details.operator],
          ])}
          ${section('Reference instrument', [
            ['Instrument', details.referenceName],
            ['Serial number', details.referenceSerial],
            ['Due date', details.referenceDue + (overdue ? ' (overdue)' : '')],
            ['Uncertainty (k = 2)', stated === null ? '' : `${stated} ${unit}`],
          ])}
          ${section('Item', [
            ['Description', details.item],
            ['Serial number', calibration.sensor],
            ['Conditions', details.conditions],
            [
              'Gain',
              `${formatNumber(calibration.gain, 8)} ${unit} per ${rawUnit.replace(/^counts$/, 'count') || 'raw unit'}`,
            ],
            ['Offset', `${formatNumber(calibration.offset, 8)} ${unit}`],
          ])}
          ${section('Results', verificationFacts(verification, calibration))}
        </div>
        <h2>Method</h2>
        <p>${METHODS[calibration.method]}</p>
        ${points.length > 0 && pointsTable(calibration, points)}
        ${points.length > 1 && errorPlot(points, calibration.limit, unit)} ${rules(calibration, verification)}
        ${
          details.notes !== '' &&
          html`<h2>Notes</h2>
            <p>${details.notes}</p>`
        }
        <footer>
          Signature and date. The results hold for this item alone. Made with Vitalbench, an engineering tool and not a
          medical device.
        </footer>
      </body>
    </html> `.text
}
