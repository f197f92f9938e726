import { extname } from 'node:path'

export const withExtension = (path: string, extension: string): string =>
  path.slice(0, path.length - extname(path).length) + extension
