import type { BoardDescription } from './description'

function written(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)
  const inner = `${indent}  `
  const isList = Array.isArray(value)
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .sort(([one], [other]) => Number(one === 'fields') - Number(other === 'fields'))
    .map(([key, item]) => `${isList ? '' : `${JSON.stringify(key)}: `}${written(item, inner)}`)
  const [open, close] = isList ? '[]' : '{}'
  const holdsObjects = isList && value.some((item) => typeof item === 'object')
  if (indent !== '' && !holdsObjects && !items.some((item) => item.includes('\n')))
    return isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`
}

/** The text of a description's file, with a line for each field. */
export const descriptionText = (description: BoardDescription): string => `${written(description, '')}\n`
