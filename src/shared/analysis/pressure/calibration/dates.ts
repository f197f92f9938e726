import type { Calibration } from '../../../model/calibration'

function realDate(year: string, month: string, day: string): string | null {
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
  const time = Date.parse(text)
  return Number.isFinite(time) && new Date(time).toISOString().startsWith(text) ? text : null
}

/** YYYY-MM-DD, from that form or DD.MM.YYYY. Null for a day that does not exist, and for any other text. */
export function isoDate(text: string): string | null {
  const iso = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text.trim())
  if (iso) return realDate(iso[1], iso[2], iso[3])
  const dotted = /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(text.trim())
  return dotted && realDate(dotted[3], dotted[2], dotted[1])
}

/** It has the form of a date, and is none in any order. Words such as "in 12 months" are not. */
export function isImpossibleDate(text: string): boolean {
  const [, first, second, third] = /^(\d+)[-/.](\d+)[-/.](\d+)$/.exec(text.trim()) ?? []
  if (!first || isoDate(text)) return false
  const year = third.padStart(4, '20')
  return first.length > 2 || !(realDate(year, second, first) ?? realDate(year, first, second))
}

type Dated = Pick<Calibration, 'createdAt'> & { details: Pick<Calibration['details'], 'referenceDue' | 'nextDue'> }

export const isBefore = (text: string, createdAt: string): boolean =>
  (isoDate(text) ?? '9999') < new Date(createdAt).toISOString().slice(0, 10)

export const referenceExpired = ({ details, createdAt }: Dated): boolean => isBefore(details.referenceDue, createdAt)

export const REFERENCE_EXPIRED = 'The reference instrument was past its due date on the day of the calibration.'

/** What is wrong with a certificate's dates. */
export function dateWarnings(record: Dated): string[] {
  const { referenceDue, nextDue } = record.details
  return [
    ...[referenceDue, nextDue]
      .filter(isImpossibleDate)
      .map((text) => `There is no date ${text}, so the certificate leaves it out.`),
    ...(referenceExpired(record) ? [REFERENCE_EXPIRED] : []),
    ...(isBefore(nextDue, record.createdAt)
      ? ['The next calibration is due before this one, so the certificate leaves that date out.']
      : []),
  ]
}
