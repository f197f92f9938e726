import { strToU8, zipSync } from 'fflate'

/** A number, a text, nothing, or a spreadsheet's count of days shown as a date. */
type Cell = number | string | null | { days: number }

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main'
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

/** An xlsx file, written part by part from ECMA-376. A null sheet is a chart. `dimension` is the span that each sheet claims. */
export function workbookBytes(sheets: Record<string, Cell[][] | null>, dimension = 'A1') {
  const strings: string[] = []
  const cellXml = (cell: Cell, name: string) => {
    if (cell === null) return ''
    if (typeof cell === 'string') return `<c r="${name}" t="s"><v>${strings.push(cell) - 1}</v></c>`
    return typeof cell === 'number'
      ? `<c r="${name}"><v>${cell}</v></c>`
      : `<c r="${name}" s="1"><v>${cell.days}</v></c>`
  }
  const rowXml = (row: Cell[], at: number) =>
    `<row r="${at + 1}">${row.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (at + 1))).join('')}</row>`
  const each = (part: (name: string, number: number) => string) =>
    Object.keys(sheets)
      .map((name, at) => part(name, at + 1))
      .join('')
  const parts = {
    '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each((name, number) => `<sheet name="${name}" sheetId="${number}" r:id="rId${number}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((name, number) => `<Relationship Id="rId${number}" Type="${RELATIONS}/${sheets[name] ? 'work' : 'chart'}sheet" Target="worksheets/sheet${number}.xml"/>`)}<Relationship Id="s" Type="${RELATIONS}/sharedStrings" Target="sharedStrings.xml"/><Relationship Id="f" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet xmlns="${MAIN}"><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  }
  Object.values(sheets).forEach((rows, at) => {
    parts[`xl/worksheets/sheet${at + 1}.xml`] =
      `<worksheet xmlns="${MAIN}"><dimension ref="${dimension}"/><sheetData>${rows?.map(rowXml).join('')}</sheetData></worksheet>`
  })
  parts['xl/sharedStrings.xml'] =
    `<sst xmlns="${MAIN}">${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`
  const encoded = Object.entries(parts).map(([name, xml]) => [name, strToU8(`<?xml version="1.0"?>${xml}`)])
  return zipSync(Object.fromEntries(encoded), { mtime: new Date(2024, 2, 5) })
}
