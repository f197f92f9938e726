#!/usr/bin/env node
import { existsSync } from 'node:fs'

const entry = new URL('../out/main/cli.js', import.meta.url)
if (existsSync(entry)) {
  await import(entry.href)
} else {
  console.error('vitalbench: not built yet. Run "npm run build" first.')
  process.exitCode = 1
}
