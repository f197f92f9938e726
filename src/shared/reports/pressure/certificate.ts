import {
  type CheckedPoint,
  type Verification,
  verdictOf,
  verify,
} from '../../analysis/pressure/calibration/verification'
import {
  isBefore,
  isImpossibleDate,
  isoDate,
  REFERENCE_EXPIRED,
  referenceExpired,
} from '../../analysis/pressure/calibration/dates'
import type { Calibration } from '../../model/calibration'
import { clamp } from '../../util/clamp'
import { formatNumber } from '../../util/format'
import { SOFTWARE } from '../../util/software'
import { groundsOf, hundredths, signed, toDecimals, verificationFacts } from './calibration-words'
import { errorPlot } from './error-plot'
import { cssString, html, type Markup } from '../html'
import { boardFinding } from './board-command'

// prettier-ignore
const styleWith = (runningTitle: string): Markup => html`<style>
  @page {
    margin: 12mm 14mm 16mm;
    @bottom-left { content: ${cssString(runningTitle)}; font: 8pt system-ui, sans-serif; color: #555; }
    @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt system-ui, sans-serif; color: #555; white-space: nowrap; }
  }
  body { max-width: 182mm; margin: 0 auto; font: 8.5pt/1.25 system-ui, sans-serif; color: #111; background: #fff; }
  @media screen { body { padding: 6mm 0; } }
  header { display: flex; justify-content: space-between; align-items: flex-end; gap: 16px; padding-bottom: 4px; border-bottom: 2px solid; }
  h1 { margin: 0; font-size: 18pt; }
  h2 { margin: 7px 0 2px; font-size: 10pt; break-after: avoid; }
  p { margin: 4px 0; overflow-wrap: anywhere; }
  .verdict { font-size: 14pt; white-space: nowrap; }
  .ground { margin: 2px 0; font-weight: 600; }
  .columns { display: grid; grid-template-columns: 1fr 1fr; gap: 0 16px; }
  dl { display: grid; grid-template-columns: 42% 1fr; gap: 1px 6px; margin: 0; }
  dt { color: #555; }
  dd { margin: 0; overflow-wrap: anywhere; }
  table { width: 100%; margin-bottom: 6px; border-collapse: collapse; }
  th, td { padding: 1px 6px; border-bottom: 1px solid #ccc; text-align: right; }
  th { font-size: 7.5pt; }
  svg { display: block; }
  tr, svg, .closing { break-inside: avoid; }
  .signature { margin-top: 30px; padding-top: 2px; border-top: 1px solid; }
  small { color: #555; }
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
  // Seven digits of the largest reading, so that the column lines up.
  const largest = Math.max(...points.map(({ raw }) => Math.abs(raw)))
  const decimals = clamp(6 - Math.floor(Math.log10(largest)), 0, 12)
  const rows = points.map((point) => [
    hundredths(point.reference),
    point.direction ?? '',
    toDecimals(point.raw, decimals),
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

function rules({ limit, unit, procedure }: Calibration, { uncertainty }: Verification): Markup {
  const part = (value: number | null): string => (value === null ? 'not known' : `${formatNumber(value, 2)} ${unit}`)
  const passRule =
    limit === null
      ? 'No limit was stated.'
      : `The error (indicated minus reference) must be within ±${limit} ${unit} at every point, with points near both ends of the range and in its middle half${procedure ? ', and at each step of the procedure' : ''}. Where they were tested, the hysteresis must be within ${limit} ${unit} and the leak within its own limit. The uncertainty is stated and not taken off the limit.`
  return html`<h2>Pass rule and uncertainty</h2>
    <p>${passRule}</p>
    <p>
      ${uncertainty.expanded === null ? 'No uncertainty is given, since that of the reference was not stated.' : `The uncertainty is the root sum of squares of the noise of one reading (${part(uncertainty.noise)}), the resolution (${part(uncertainty.resolution)}) and the reference (${part(uncertainty.reference)}), times the coverage factor k = ${uncertainty.coverage}, for about 95 %.`}
    </p>`
}

export const certificateNumber = ({ details, createdAt, id }: Calibration): string =>
  details.number || `${createdAt.slice(0, 10).replaceAll('-', '')}-${id.slice(0, 6).toUpperCase()}`

const utcMinute = (time: string): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`

const printedDate = (text: string): string => isoDate(text) ?? (isImpossibleDate(text) ? '' : text)

function methodOf({ method, gauge, procedure, inBoard, software }: Calibration): string {
  const ways = { up: 'going up', down: 'coming down', both: 'going up and coming down' }
  const pressures = procedure?.pressures.map((pressure) => formatNumber(pressure, 4)).join(', ')
  return [
    inBoard ? 'Static comparison of the board’s own output with the reference.' : METHODS[method],
    procedure && `Procedure “${procedure.name}”: ${pressures} mmHg, ${ways[procedure.directions]}.`,
    gauge &&
      `The reference was read from the channel “${gauge.name}”, in ${gauge.unit}, while both were steady${gauge.lag > 0 ? `, allowing for its lag of ${gauge.lag} s` : ''}.`,
    software && software !== SOFTWARE && `The points were taken with ${software}.`,
  ]
    .filter(Boolean)
    .join(' ')
}

/** What a reader must see beside the verdict. */
function remarksOn(calibration: Calibration, verification: Verification): string[] {
  return [
    // A certificate states; what to do next is for the window to say.
    ...groundsOf(verification).map((ground) =>
      ground.replace(/ Take [^.]*\.$/, '').replace(' needs a point ', ' lacks a point '),
    ),
    boardFinding(calibration)?.text ?? '',
    referenceExpired(calibration) ? REFERENCE_EXPIRED : '',
    calibration.simulated ? 'Simulated: these points come from the practice rig, not from a sensor.' : '',
  ].filter(Boolean)
}

function facts(calibration: Calibration, verification: Verification, issuedAt: Date): Markup {
  const { details, unit, rawUnit, createdAt, revision } = calibration
  const stated = details.referenceUncertainty
  const perRaw = rawUnit.replace(/^counts$/, 'count') || 'raw unit'
  const { gain, offset } = calibration.inBoard ?? calibration
  return html`<div class="columns">
    ${section('Certificate', [
      ['Number', certificateNumber(calibration)],
      ['Revision', revision ? `${revision.number}, of ${utcMinute(revision.at)}. It replaces all earlier ones.` : '1'],
      ['Laboratory', details.laboratory ?? ''],
      ['Customer', details.customer ?? ''],
      ['Calibrated', utcMinute(createdAt)],
      ['Issued', issuedAt.toISOString().slice(0, 10)],
      ['Next due', isBefore(details.nextDue, createdAt) ? '' : printedDate(details.nextDue)],
      ['Calibrated by', details.operator],
    ])}
    ${section('Reference instrument', [
      ['Instrument', details.referenceName],
      ['Serial number', details.referenceSerial],
      ['Due date', printedDate(details.referenceDue) + (referenceExpired(calibration) ? ' (overdue)' : '')],
      ['Uncertainty (k = 2)', stated === null ? '' : `${stated} ${unit}`],
      ['Traceability', details.traceability ?? ''],
    ])}
    ${section('Item', [
      ['Description', details.item],
      ['Serial number', calibration.sensor],
      ['Conditions', details.conditions],
      [
        calibration.inBoard ? 'Gain sent to the board' : 'Gain',
        `${formatNumber(gain, 8)} ${unit} per ${calibration.inBoard ? 'raw unit' : perRaw}`,
      ],
      [calibration.inBoard ? 'Offset sent' : 'Offset', `${formatNumber(offset, 8)} ${unit}`],
    ])}
    ${section('Results', verificationFacts(verification, calibration, 'not determined'))}
  </div>`
}

const paragraphs = (title: string, texts: readonly string[]): Markup | false =>
  texts.length > 0 &&
  html`<h2>${title}</h2>
    ${texts.map((text) => html`<p>${text}</p>`)}`

/** HTML that loads nothing and runs nothing. In print, each page has the number, the revision, the serial number and its page number. */
export function certificate(calibration: Calibration, issuedAt: Date): string {
  const { details, unit, sent = [] } = calibration
  const verification = verify(calibration)
  const { points } = verification
  const title = `Calibration certificate ${certificateNumber(calibration)}`
  const signature = (role: string, name = ''): Markup =>
    html`<p class="signature">${role}${name && `: ${name}`}<br /><small>Signature and date</small></p>`
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>${title}</title>
        ${styleWith(`${title}, revision ${calibration.revision?.number ?? 1}${calibration.sensor && `, sensor ${calibration.sensor}`}`)}
      </head>
      <body>
        <header>
          <h1>Calibration certificate</h1>
          <strong class="verdict">Result: ${verdictOf(verification.pass)}</strong>
        </header>
        ${remarksOn(calibration, verification).map((remark) => html`<p class="ground">${remark}</p>`)}
        ${facts(calibration, verification, issuedAt)} ${paragraphs('Method', [methodOf(calibration)])}
        ${points.length > 0 && pointsTable(calibration, points)}
        ${paragraphs(
          'Sent to the board',
          sent.map(({ at, command }) => `${utcMinute(at)}: ${command}`),
        )}
        ${paragraphs('Notes', details.notes === '' ? [] : [details.notes])}
        <div class="closing">
          ${points.length > 1 && errorPlot(points, calibration.limit, unit)} ${rules(calibration, verification)}
          <div class="columns">
            ${signature('Calibrated by', details.operator)} ${signature('Approved by', details.approver)}
          </div>
          <p>
            <small>
              ${`The results hold for this item alone, at the time of the calibration. Reproduce this certificate only in full. It claims no accreditation, and no conformity with any standard. Made with ${SOFTWARE}, an engineering tool and not a medical device. End of certificate.`}
            </small>
          </p>
        </div>
      </body>
    </html> `.text
}
