import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

// The build keeps all of main's code in one folder, beside the renderer's.
const RENDERER_FOLDER = fileURLToPath(new URL(/* @vite-ignore */ '../renderer/', import.meta.url))

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
}

// Inline styles are for ECharts' tooltips and for self-contained documents shown in a frame.
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

export interface RendererFile {
  readonly body: Buffer<ArrayBuffer>
  readonly headers: Record<string, string>
}

/** One of the window's own files, by its URL path. Nothing else can be named. */
export async function rendererFile(urlPath: string): Promise<RendererFile | null> {
  const name = urlPath === '/' ? '/index.html' : urlPath
  const path = join(RENDERER_FOLDER, name)
  if (!/^(\/assets)?\/\w[\w.-]*$/.test(name) || !(extname(name) in CONTENT_TYPES) || !existsSync(path)) return null
  return {
    body: await readFile(path),
    headers: {
      'content-type': CONTENT_TYPES[extname(name)],
      'content-security-policy': CONTENT_POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    },
  }
}
