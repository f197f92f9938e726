import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFolder } from '../../support/clean-up'
import { cliJson, runCli, startCli } from '../../support/cli'
import { openPtyPair } from '../../support/pty'
import { describeWith } from '../../support/suites'

describe('ads decode', () => {
  it('explains the bytes that it is given, and exits with 0 whatever it finds', async () => {
    const { registers, problems, meaning } = await cliJson('ads', 'decode', '73', '0x07', 'A0', '10', '80')
    expect(registers.map(({ address, name, value }) => [address, name, value]).at(-1)).toEqual([4, 'CH1SET', 0x80])
    expect(registers[2].fields).toContainEqual({
      name: 'PDB_REFBUF',
      title: 'Reference',
      bits: '5',
      value: 1,
      meaning: 'internal',
    })
    expect(problems).toMatchObject([
      { register: 'CONFIG1', severity: 'error' },
      { register: 'CH1SET', severity: 'error' },
    ])
    expect(meaning.sampleRate).toBeNull()
  })

  it('reads a saved file with its board, and lists the differences', async () => {
    const { stdout } = await runCli(
      'ads',
      'decode',
      '--file',
      'tests/fixtures/ads-registers/version-1.json',
      '--diff',
      'protocentral',
    )
    expect(stdout).toMatch(/CONFIG1: 0x00 → 0x03 \(DR 125 SPS → 1000 SPS\)/)
    expect(stdout).toMatch(/error: CONFIG2: .* not 3.3 V/)
  })

  it('takes bytes that are not hex as wrong usage', async () => {
    expect(await runCli('ads', 'decode', '73', 'zz')).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/"zz" is not hex/),
    })
  })
})

describeWith(['gcc'], 'the export as C', () => {
  it('compiles', async () => {
    const { stdout } = await runCli('ads', 'decode', '--preset', 'wier', '--as', 'c')
    const assembly = execFileSync('gcc', ['-Wall', '-Werror', '-S', '-o', '-', '-x', 'c', '-'], {
      input: `${stdout}const uint8_t *used = ads1292r_registers;\n`,
    })
    expect(String(assembly)).toMatch(/ads1292r_registers/)
  })
})

describeWith(['socat'], 'the bridge on a serial port', () => {
  it('is set up, recorded and read back', async () => {
    const { host, device } = await openPtyPair()
    const out = join(tempFolder(), 'bridge.mcap')
    await startCli(['simulate', 'ads1292r', '--port', device]).printed(/ads1292r/)
    const recorded = await runCli(
      'record',
      '--device',
      'ads1292r',
      '--port',
      host,
      '--rate',
      '1000',
      '--seconds',
      '2',
      '--out',
      out,
    )
    expect(recorded.code).toBe(0)
    const { channels, lostSamples } = await cliJson('info', out)
    expect(channels).toMatchObject(['ch1', 'ch2'].map((name) => ({ name, unit: 'mV', sampleRate: 1000 })))
    expect(channels[0].samples).toBeGreaterThan(0)
    expect(lostSamples).toBe(0)
  })
})
