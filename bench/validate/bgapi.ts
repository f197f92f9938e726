import {
  agreementWithComments,
  commentedCaptures,
  dongleSession,
  recoveryRate,
  type Sent,
  simulatedTraffic,
} from '../../tests/support/bgapi'
import { type Figure, report, requireData } from '../support/report'

const TRIALS = 2000

function recovery(name: string, traffic: Sent[]): Figure[] {
  return (['changed', 'dropped', 'added'] as const).map((damage) => {
    const [together, alone] = [false, true].map((single) => 100 * recoveryRate(traffic, TRIALS, damage, single))
    const value = `${together.toFixed(2)} % (one direction alone: ${alone.toFixed(2)} %)`
    return { name: `${name}, one byte ${damage}`, value, target: '99 %', met: Math.min(together, alone) >= 99 }
  })
}

report(`BGAPI: right again within three frames, ${TRIALS} seeded trials each`, [
  ...recovery('Simulated WiER line', simulatedTraffic(1)),
  ...recovery('Simulated dongle session', dongleSession()),
])

requireData('BGAPI: public captures')
const { frames, agreeing } = await agreementWithComments()
report('BGAPI: public captures', [
  {
    name: 'Whole frames as their comments say',
    value: `${agreeing} of ${frames}`,
    target: 'all',
    met: agreeing === frames,
  },
  ...recovery(
    'Captures',
    commentedCaptures().flatMap(({ whole }) => whole),
  ),
])
