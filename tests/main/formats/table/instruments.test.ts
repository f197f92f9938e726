import { resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { tempFile } from '../../../support/clean-up'
import { readAll } from '../../../support/decode'
import { lines, openText, range, wave } from '../support'

const local = (...parts: [number, number, number, number, number, number?, number?]) => new Date(...parts).getTime()
/** Each channel as "name [unit] rate samples first-value". */
const channelsOf = ({ session, values }) =>
  session.channels.map(
    ({ name, unit, sampleRate, length }) => `${name} [${unit}] ${sampleRate} ${length} ${values[name][0]}`,
  )

describe('the saved cases', () => {
  const epoch = Date.UTC(2023, 10, 14, 22, 13, 20)
  const lvm = local(2024, 2, 5, 10, 15, 0, 125)
  it.each([
    ['units-in-cells.csv', ['speed [rpm] 100 40 0', 'dist [cm] 100 40 0'], null],
    [
      'openbci.txt',
      [
        'ch1 [µV] 250 40 500.25',
        'ch2 [µV] 250 40 -521.5',
        'ch3 [] 250 40 0.01',
        'ch4 [] 250 40 0.02',
        'ch5 [] 250 40 0.98',
      ],
      epoch,
    ],
    ['empatica-bvp.csv', ['ch1 [] 64 256 -19.85'], epoch],
    ['shimmer.csv', ['S_Range_CAL [] 100 20 2', 'S_PPG_A13_CAL [mV] 100 20 500.25'], epoch],
    ['rigol.csv', ['CH1 [V] 250 50 0.5'], null],
    ['tektronix.csv', ['CH1 [V] 250 40 0.5'], null],
    ['short.lvm', ['ecg [V] 250 3 0.5', 'resp [V] 250 3 -0.533'], lvm],
    ['no-x.lvm', ['ecg [V] 250 20 0.5', 'resp [V] 250 20 -0.533'], lvm],
    ['watch.csv', ['Lead I [µV] 512 30 -20.125'], null],
    ['watch-comma.csv', ['Lead I [µV] 512 300 -20'], null],
    ['serial-studio.csv', ['ecg [] 100 20 500', 'temp [] 100 20 24.5'], local(2024, 2, 5, 10, 15)],
    ['sound.wav', ['ch1 [counts] 1000 200 500'], null],
    ['zero-date.edf', [expect.stringMatching(/^ECG \[mV\] 50 200/)], null],
    ['22-folder-in-name.hea', ['I [mV] 250 20 0'], null],
    ['22-folder-in-name.dat', ['I [mV] 250 20 0'], null],
  ])('%s', async (name, channels, start) => {
    const read = await readAll(resolve('tests/fixtures/tables', name))
    expect([channelsOf(read), read.session.startedAtMs, read.warnings]).toEqual([channels, start, []])
  })

  it('extra-columns.txt has slower channels, at the rows that hold them', async () => {
    const read = await readAll(resolve('tests/fixtures/tables/extra-columns.txt'), { rate: 250 })
    expect(channelsOf(read)).toEqual([
      'ch1 [] 250 40 500.5',
      'ch2 [] 250 40 -537.5',
      'ch3 [] 25 4 0.01',
      'ch4 [] 25 4 0.02',
      'ch5 [] 25 4 0.98',
    ])
    expect([read.times.ch3[0], read.problems]).toEqual([0.032, []])
  })

  it('trailing-empty.csv keeps its last, empty cells as lost samples', async () => {
    const { session } = await readAll(resolve('tests/fixtures/tables/trailing-empty.csv'))
    expect(session.channels[0].summary()).toMatchObject({ samples: 40, lostSamples: 15 })
  })
})

const volts = (at: number) => (wave(at) / 1000).toFixed(3)
const other = (at: number) => (-wave(at + 1) / 1000).toFixed(3)
const seconds = (at: number) => (at * 0.004 - 0.08).toExponential(6)
const rows = (row: (at: number) => string, count = 30) => lines(count, row)
const beside = (settings: string[], empty: string) => (at: number) => settings[at] ?? empty
const tek = (channel: string, unit: string) =>
  beside(
    [
      'Record Length,3.0e+01',
      'Sample Interval,4.0e-03',
      ',',
      `Source,${channel}`,
      `Vertical Units,${unit}`,
      'Pt Fmt,Average',
    ],
    ',',
  )
const [ONE, TWO] = [['CH1 [V] 250 30 0.5'], ['CH1 [V] 250 30 0.5', 'CH2 [V] 250 30 -0.789']]
const lvmHead = (steps: string) =>
  `LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\n***End_of_Header***\t\n\nChannels\t2\t\t\nSamples\t30\t30\t\nY_Unit_Label\tVolts\tmmHg\t\nDelta_X\t${steps}\t\n***End_of_Header***\t\t\t\nX_Value\ta\tb\tComment\n`
const labChart =
  'Interval=\t0.004 s\nExcelDateTime=\t4.5356427083333e+04\t03/05/24 10:15:00\nTimeFormat=\tStartOfBlock\nDateFormat=\t\nChannelTitle=\tECG\tCuff\nRange=\t2.000 mV\t10.000 V\nUnitName=\t*\tmmHg\n'
const biopac = 'run.acq\n4 msec/sample\n2 channels\nECG (.05 - 35 Hz)\nmV\nPulse\nVolts\n'

describe('tables after the shapes of instruments’ exports', () => {
  it.each([
    [
      'Rigol, two channels',
      `X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-8e-02,4e-03\n${rows((at) => `${at},${volts(at)},${other(at)},`)}`,
      TWO,
    ],
    [
      'Rigol, saved again by a spreadsheet',
      `X,CH1,Start,Increment\nSequence,Volt,-0.08,0.004\n${rows((at) => `${at},${volts(at)},,`)}`,
      ONE,
    ],
    [
      'Rigol, with the step in a heading',
      `CH1(V),CH2(V),t0 = -0.08s, tInc = 0.004s,\n${rows((at) => `${volts(at)},${other(at)},,`)}`,
      TWO,
    ],
    ['Rigol, with the unit in the name', `Time(s),CH1V\n${rows((at) => `${seconds(at)},${volts(at)}`)}`, ONE],
    ['Rigol, older', `X,CH1,\nSecond,Volt,\n${rows((at) => `${seconds(at)},${volts(at)},`)}`, ONE],
    [
      'Tektronix, two channels side by side',
      rows(
        (at) =>
          `${tek('CH1', 'V')(at)},,${seconds(at)},${volts(at)},,${tek('CH2', 'A')(at)},,${seconds(at)},${other(at)}`,
      ),
      [ONE[0], 'CH2 [A] 250 30 -0.789'],
    ],
    [
      'Tektronix, with units beside the settings',
      rows(
        (at) =>
          `${beside(['"Record Length",30,"Points"', '"Sample Interval",4e-3,s', '"Trigger Point",20,"Samples"'], '"",,')(at)},${seconds(at)},${volts(at)}`,
      ),
      ['ch1 [] 250 30 0.5'],
    ],
    [
      'Tektronix, with the settings above',
      `Model,MDO3014\nFirmware Version,1.26\n\nHorizontal Units,s,s\nSample Interval,0.004,0.004\nRecord Length,30,30\nVertical Units,V,A\n,,\nLabel,,\nTIME,CH1,CH2\n${rows((at) => `${seconds(at)},${volts(at)},${other(at)}`)}`,
      [ONE[0], 'CH2 [A] 250 30 -0.789'],
    ],
    [
      'Siglent, with the settings above',
      `Record Length,Analog:30\nSample Interval,CH1:0.004 CH2:0.004\nVertical Units,CH1:V CH2:V,,\nSource,CH1,CH2\nSecond,Value,Value\n${rows((at) => `${seconds(at)},${volts(at)},${other(at)}`)}`,
      TWO,
    ],
    [
      'Siglent, with the settings beside',
      `Record Length,30,,Source,CH1\nSample Interval,CH1:0.004,,Second,Volt\n${rows((at) => `${beside(['Vertical Unit,CH1:V', 'Vertical Scale,CH1:0.5'], ',')(at)},,${seconds(at)},${volts(at)}`)}`,
      ONE,
    ],
    [
      'Keysight',
      `x-axis,1,2\nsecond,Volt,Volt\n${rows((at) => `${seconds(at)},+${volts(at)}E+00,${other(at)}E+00`)}`,
      ['1 [V] 250 30 0.5', '2 [V] 250 30 -0.789'],
    ],
    [
      'Keysight, with an increment',
      `Revision:,0\nPoints:,30\nXInc:,4.0E-03\nXOrg:,-8E-02\nY Units:,Volt\nData:,\n${rows(volts)}`,
      ['ch1 [V] 250 30 0.5'],
    ],
    [
      'PicoScope',
      `Time;Channel A;Channel B\n(ms);(V);(mV)\n\n${rows((at) => `${4 * at};${volts(at)};${other(at)}`).replaceAll('.', ',')}`,
      ['Channel A [V] 250 30 0.5', 'Channel B [mV] 250 30 -0.789'],
    ],
    [
      'WaveForms, with no time',
      `#Digilent WaveForms Oscilloscope Acquisition\n#Sample rate: 1e+08Hz\n#Samples: 30\n\nChannel 1 (V)\n${rows(volts)}`,
      ['Channel 1 [V] 100000000 30 0.5'],
    ],
    [
      'LabVIEW, with decimal commas and a rate for each channel',
      lvmHead('0,004\t0,04') + rows((at) => `\t${volts(at)}\t${other(at)}`).replaceAll('.', ','),
      ['a [V] 250 30 0.5', 'b [mmHg] 25 30 -0.789'],
    ],
    [
      'LabChart',
      labChart + rows((at) => `${(at * 0.004).toFixed(3)}\t${volts(at)}\t${other(at)}`),
      ['ECG [mV] 250 30 0.5', 'Cuff [mmHg] 250 30 -0.789'],
    ],
    [
      'LabChart, with no time',
      labChart + rows((at) => `${volts(at)}\t${other(at)}`),
      ['ECG [mV] 250 30 0.5', 'Cuff [mmHg] 250 30 -0.789'],
    ],
    [
      'BIOPAC, in minutes',
      `${biopac}min\tCH1\tCH2\t\n\t30\t30\t\n${rows((at) => `${(at / 15_000).toPrecision(6)}\t${volts(at)}\t${other(at)}\t`)}`,
      ['ECG (.05 - 35 Hz) [mV] 250 30 0.5', 'Pulse [V] 250 30 -0.789'],
    ],
    [
      'BIOPAC, with no time',
      `${biopac}CH1,CH2,\n30,30,\n${rows((at) => `${volts(at)},${other(at)},`)}`,
      ['ECG (.05 - 35 Hz) [mV] 250 30 0.5', 'Pulse [V] 250 30 -0.789'],
    ],
    [
      'Empatica, three axes',
      `1700000000.0, 1700000000.0, 1700000000.0\n32.0, 32.0, 32.0\n${rows((at) => `${at},${wave(at)},7`)}`,
      ['ch1 [] 32 30 0', 'ch2 [] 32 30 500', 'ch3 [] 32 30 7'],
    ],
    [
      'Shimmer, with a row of kinds',
      `Shimmer\tShimmer\tShimmer\nTimestamp\tAccel X\tGSR\nCAL\tCAL\tRAW\nmSecs\tm/(sec^2)\tno units\n${rows((at) => `${4 * at}\t${volts(at)}\t${wave(at)}`)}`,
      ['Accel X [m/(sec^2)] 250 30 0.5', 'GSR [] 250 30 500'],
    ],
    [
      'Polar',
      `Phone timestamp;sensor timestamp [ns];timestamp [ms];ecg [uV]\n${rows((at) => `2024-03-05T10:15:00.000;${599616050941000000n + 4000000n * BigInt(at)};${4 * at}.0;${wave(at)}`)}`,
      ['ecg [uV] 250 30 500'],
    ],
    [
      'OpenBCI, with names and a sample number that steps by two',
      `%OpenBCI Raw EXG Data\n%Number of channels = 1\n%Sample Rate = 250 Hz\nSample Index, EXG Channel 0, Other, Timestamp, Timestamp (Formatted)\n${rows((at) => `${2 * at}.0, ${wave(at)}, 192.0, ${(1.7e9 + at / 250).toExponential(13)}, 2023-11-14 22:13:20.${String(4 * at).padStart(3, '0')}`)}`,
      ['EXG Channel 0 [µV] 250 30 500', 'Other [] 250 30 192'],
    ],
    [
      'a watch, in German',
      `Name,A\nGeburtstag,01.02.1980\nMessrate,512 Hertz\n\nAbleitung,Ableitung I\nEinheit,µV\n\n${rows((at) => `${wave(at)},25`)}`,
      ['Ableitung I [µV] 512 30 500.25'],
    ],
    [
      'PhysioNet, with dates',
      `'Time and date','II'\n'hh:mm:ss.mmm dd/mm/yyyy','mV'\n${rows((at) => `'[10:15:00.${String(4 * at).padStart(3, '0')} 25/03/2024]',${volts(at)}`)}`,
      ['II [mV] 250 30 0.5'],
    ],
    [
      'PhysioNet, with sample numbers',
      `'sample interval','II'\n'0.004 sec','mV'\n${rows((at) => `${at},${volts(at)}`)}`,
      ['II [mV] 250 30 0.5'],
    ],
    ['a step in a comment', `# Sampling period (ms): 4\n# Units: mV\necg\n${rows(volts)}`, ['ecg [mV] 250 30 0.5']],
    ['a rate in kilosamples', `Sample rate: 2.5 kSa/s\n${rows(volts)}`, ['ch1 [] 2500 30 0.5']],
    [
      'settings to the right',
      `a,b,,Sample rate,250\n${rows((at) => `${volts(at)},${other(at)}${at === 0 ? ',,Unit,mV' : ''}`)}`,
      ['a [mV] 250 30 0.5', 'b [mV] 250 30 -0.789'],
    ],
    [
      'units of its own in the cells',
      `time_s,flow\n${rows((at) => `${at / 250},${wave(at)} sccm`)}`,
      ['flow [sccm] 250 30 500'],
    ],
    [
      'a time for each channel',
      `X[s],EMG,X[s],ACC\n${rows((at) => `${at / 250},${volts(at)},${at < 10 ? `${at / 50},${other(at)}` : ','}`)}`,
      ['EMG [] 250 30 0.5', 'ACC [] 50 10 -0.789'],
    ],
    [
      'a time since 1970 under any name',
      `ecg,received,packet id\n${rows((at) => `${wave(at)},${1.7e12 + 4 * at},${at >> 2}`)}`,
      ['ecg [] 250 30 500'],
    ],
    [
      'names for a slower sensor',
      `# fs = 250 Hz\necg,resp,temp\n${rows((at) => `${wave(at)},7${at % 10 ? '' : ',36.5'}`)}`,
      ['ecg [] 250 30 500', 'resp [] 250 30 7', 'temp [] 25 3 36.5'],
    ],
  ])('%s', async (_, content, channels) => {
    const read = await readAll(tempFile('table.csv', content))
    expect([channelsOf(read), read.warnings]).toEqual([channels, []])
  })

  it.each([
    ['#Date Time: 2024-03-05 10:15:00.807.213.070\n#Sample rate: 250Hz', local(2024, 2, 5, 10, 15, 0, 807)],
    [
      'Date of Birth,1980-02-01\nRecorded Date,2024-03-05 10:15:00 +0100\nSample Rate,512 hertz',
      Date.UTC(2024, 2, 5, 9, 15),
    ],
    ['Date;25.03.2024\nTime;10:15:00\nSample rate;250', local(2024, 2, 25, 10, 15)],
    [labChart, local(2024, 2, 5, 10, 15)],
  ])('takes the start from %j', async (head, start) => {
    expect((await openText(`${head}\n${rows(volts)}`)).session.startedAtMs).toBe(start)
  })

  it.each(['Notch filter: 50 hertz', 'FS: 4.096 V', 'Data rate: 115200', 'Period: 0.02 s', 'Interval: 10'])(
    'takes no rate from %j',
    async (title) => {
      expect((await openText(`# ${title}\n${rows(volts)}`)).rate).toBeNull()
    },
  )

  it.each(['Bench 3\n\n1700000000.0,\n64.0,\n', '1700000000,000000\n\n64,000000\n'])(
    'finds Empatica’s start and rate in %j',
    async (head) => {
      expect(await openText(head + rows((at) => `${wave(at)}`))).toMatchObject({
        rate: 64,
        values: { ch1: range(30, wave) },
      })
    },
  )

  it('keeps a count of steps and a rising temperature, but no index or clock', async () => {
    const row = (at: number) => `${at % 16},${4 * at},${at >> 3},${20 + (at >> 4)},${1.7e9 + (at >> 4)},${at >> 2}`
    const { values } = await openText(`seq,time_ms,step counter,T,stamp,Frame No\n${rows(row)}`)
    expect(Object.keys(values)).toEqual(['step counter', 'T'])
  })

  it('follows a meter that changes its range, in the cells or in a column of units', async () => {
    for (const gap of [' ', ',']) {
      const text = `time_s,reading${gap === ',' ? ',unit' : ''}\n0,900${gap}mV\n1,1.1${gap}V\n2,950${gap}mV\n3,870${gap}mV\n`
      expect(await openText(text)).toMatchObject({
        values: { reading: [900, 1100, 950, 870] },
        units: ['mV'],
        warnings: [],
      })
    }
  })

  it('makes no samples of the settings of a second block', async () => {
    const block = lvmHead('0,004\t0,004') + rows((at) => `\t${wave(at)}\t7`)
    const { values, warnings } = await openText(block + block.slice(block.indexOf('Channels')))
    expect([values.a, warnings]).toEqual([
      [...range(30, wave), ...range(30, wave)],
      [expect.stringMatching(/6 lines.*Line 42/)],
    ])
  })

  it('counts rows lost between times of arrival by the sample number', async () => {
    const all = range(3000, (at) => `${at % 256},${wave(at)},${(1.7e9 + Math.floor(at / 120) * 0.48).toFixed(3)}\n`)
    const { values } = await openText(`%Sample Rate = 250 Hz\nindex,a,timestamp\n${all.toSpliced(700, 3).join('')}`)
    expect(values.a).toEqual(range(3000, (at) => (at >= 700 && at < 703 ? NaN : wave(at))))
  })
})

describe('what is not read', () => {
  it('is counted and named: text, further cells, comments, clocks and empty columns', async () => {
    const row = (at: number) => `${at / 250},${at % 10 ? 'ok' : ''},${wave(at)},,10:00:00${at === 7 ? ',moved' : ''}`
    const { session, warnings } = await openText(`Bench 3\ntime,state,ecg,spare,clock\n${rows(row)}# end\n`)
    const unread = ['column 2 "state", with 27 cells such as "ok"', 'column 6, with 1 cell such as "moved"']
    expect(warnings).toEqual([`2 columns left out: ${unread.join('; ')}.`])
    expect(session.details).toMatchObject({
      leftOut: [
        ...unread,
        'column 4 "spare", with no values',
        'column 5 "clock", with another time or date',
        '1 line of titles and settings above the values',
        '1 comment, from line 33',
      ],
    })
  })

  it('is named too where a column with no name fills only far into the file', async () => {
    const { warnings } = await openText(
      lines(20_000, (at) => `${wave(at)},${at < 19_000 ? '' : 5},7`),
      { rate: 1 },
    )
    expect(warnings).toEqual(['1 column left out: column 2, with 1,000 cells such as "5".'])
  })

  it('includes a line of words and a number below the values, which is no sample', async () => {
    const { values, problems } = await openText(`Reading #,a\n${rows((at) => `${at},${wave(at)}`)}Sample rate,250\n`)
    expect([values, problems]).toEqual([{ a: range(30, wave) }, [expect.stringMatching(/Line 32/)]])
  })

  it('includes blank lines in a single column, which may be lost samples', async () => {
    expect((await openText('a\n5\n9\n\n7\n6\n8\n\n', { rate: 1 })).warnings).toEqual([
      expect.stringMatching(/1 blank line.*line 4/),
    ])
  })

  it('includes rows that ran together, which are no slower channel', async () => {
    const { values, problems } = await openText(
      `a,b\n${rows((at) => `${wave(at)},7${[3, 11, 26].includes(at) ? '512,7' : ''}`)}`,
    )
    expect([Object.keys(values), problems.length]).toEqual([['a', 'b'], 3])
  })
})
