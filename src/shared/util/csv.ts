export type Cell = string | number | null

/** One CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvCell(cell: Cell, separator = ','): string {
  if (typeof cell !== 'string') return cell === null || !Number.isFinite(cell) ? '' : String(cell)
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell
  return /["\r\n;\t]/.test(text) || text.includes(separator) ? `"${text.replaceAll('"', '""')}"` : text
}

export function csvRow(cells: readonly Cell[], separator = ','): string {
  return cells.map((cell) => csvCell(cell, separator)).join(separator) + '\n'
}
