import assert from 'node:assert/strict'
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { createInterface } from 'node:readline'
import { pathToFileURL } from 'node:url'
import { installPackages, root, run } from './setup.js'

// Installs the package as a user would, outside the checkout. The git route takes what is committed.
const scratch = mkdtempSync(join(tmpdir(), 'vitalbench-install-'))

/** An environment in which each tool of a native build fails. */
function withoutCompilers() {
  const folder = join(scratch, 'broken-tools')
  mkdirSync(folder, { recursive: true })
  for (const tool of ['python', 'python3', 'make', 'cc', 'c++', 'gcc', 'g++', 'clang'])
    writeFileSync(join(folder, tool), '#!/bin/sh\nexit 127\n', { mode: 0o755 })
  return { ...process.env, PATH: folder + delimiter + process.env.PATH }
}

async function checkServing(program, folder) {
  const server = spawn(program, ['serve', '--data-dir', join(folder, 'data')], { stdio: ['ignore', 'pipe', 'inherit'] })
  try {
    const [url] = await Promise.race([once(createInterface(server.stdout), 'line'), once(server, 'exit')])
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())
    assert.equal((await fetch(new URL(script, url))).status, 200)
  } finally {
    server.kill()
  }
}

async function check(route, source) {
  const folder = join(scratch, route)
  mkdirSync(folder)
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  run('npm', ['install', '--loglevel=error', source], { cwd: folder, env: withoutCompilers() })

  const program = join(folder, 'node_modules/.bin/vitalbench')
  const vitalbench = (...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' })
  const doctor = spawnSync(program, ['doctor', '--json', '--data-dir', folder], { encoding: 'utf8' })
  const binding = JSON.parse(doctor.stdout).checks.find(({ id }) => id === 'bluetooth-binding')
  assert.equal(binding.status, 'ok', binding.detail)
  assert.ok(Array.isArray(JSON.parse(vitalbench('ports', '--json'))))
  vitalbench('record', '--device', 'stm32-ecg', '--simulate', '--seconds', '8', '--out', 'ecg.mcap')
  const { heartRate } = JSON.parse(vitalbench('analyze', 'ecg', 'ecg.mcap', '--json'))
  assert.ok(Math.abs(heartRate - 72) < 5, `The simulator beats 72 times a minute, not ${heartRate}`)
  await checkServing(program, folder)
  console.log(
    `From ${route}: recorded, analysed (${heartRate.toFixed(1)} /min) and served the window. Bluetooth: ${binding.detail}`,
  )
}

try {
  installPackages()
  run('npm', ['pack', '--loglevel=error', '--pack-destination', scratch])
  await check('tarball', join(scratch, readdirSync(scratch)[0]))
  await check('git', `git+${pathToFileURL(root).href}`)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
