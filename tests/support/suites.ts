import { describe } from 'vitest'
import { findTool, packagesOf } from '../../scripts/system-tools.js'
import { dataFolder, hasData } from './data'

export { findTool }

type Need = 'chromium' | 'socat' | 'gcc' | 'avr' | 'biosig' | 'scipy' | 'mne' | 'data'

/** A suite that needs tools or the public data. A missing tool skips it loudly, and fails it with CI=true. */
export function describeWith(needs: Need[], title: string, suite: () => void) {
  const missing = needs.filter((need) => need !== 'data' && !findTool(need))
  if (missing.length > 0 && process.env.CI === 'true')
    throw new Error(`"${title}" needs ${missing.map(packagesOf).join(' ')}`)
  const noData = needs.includes('data') && !hasData
  if (missing.length > 0) process.stderr.write(`SKIPPED "${title}": install ${missing.map(packagesOf).join(' ')}\n`)
  else if (noData) process.stderr.write(`SKIPPED "${title}": no public data in ${dataFolder} (VITALBENCH_DATA)\n`)
  describe.skipIf(missing.length > 0 || noData)(title, suite)
}
