import type { Command } from 'commander'
import type { OpenOptions } from '@shared/api/files'
import type { FormulaDefinition } from '@shared/api/math'
import { withCalibration } from '@shared/model/calibration'
import type { Role } from '@shared/model/channel'
import { UserError } from '@shared/util/errors'
import { type ImportContext, importFile } from '../../formats/import-file'
import type { Channel } from '../../recording/channel'
import type { ControlEntry } from '../../recording/entry'
import type { Session } from '../../recording/session'
import { Job } from '../../system/job'
import { readCalibration } from '../../workbench/calibrations/calibration-file'
import { warnIfSimulated } from '../../workbench/calibrations/simulated'
import { misfitOf } from '../../features/pressure/gauge'
import { hexByte, positiveNumber, type Settings, settingsOption } from './arguments'
import { addBgapiFlags, type BgapiFlags, bgapiSettingsFrom } from './bgapi-flags'
import { deviceNamed, deviceOption } from './device-flag'
import { applyDefinitions, mathOption } from './math-flag'
import { warn } from './output'

export interface InputFlags extends BgapiFlags {
  readonly device?: string
  readonly channel?: string
  readonly rate?: number
  readonly calibration?: string
  readonly config?: number
  readonly chip?: string
  readonly set?: Settings
  readonly layout?: Settings
  readonly math?: readonly FormulaDefinition[]
}

/** The flags of every command that reads a file. */
export function addInputFlags(command: Command): Command {
  command
    .addOption(deviceOption('decode the bytes or the log as this device’s'))
    .option('--channel <NAME|INDEX>', 'a channel by name, or by its index from 0 in info')
    .option('--rate <HZ>', 'the sample rate, where the file has none or a wrong one', positiveNumber)
    .option('--calibration <CAL.json>', 'a calibration to apply to the chosen channel')
    .option('--config <BYTE>', 'wier hex logs: the configuration byte in force, in hex', hexByte)
    .option('--chip <NAME>', 'eeprom: 24c02, 24c08, 24c64, ...')
    .addOption(settingsOption('--set', 'a setting of the device’s decoder'))
    .addOption(settingsOption('--layout', 'correct what was guessed about the file’s layout'))
    .addOption(mathOption())
  return addBgapiFlags(command)
}

export function openOptionsFrom({ device, rate, config, chip, set, layout, api, payload }: InputFlags): OpenOptions {
  const named = device === undefined ? undefined : deviceNamed(device)
  const settings = {
    ...named?.settings,
    ...set,
    ...bgapiSettingsFrom({ api, payload }, device),
    ...(config === undefined ? {} : { config }),
    ...(chip === undefined ? {} : { chip: chip.toLowerCase() }),
  }
  return { device: named?.device, rate, settings, format: layout }
}

const channelCalled = ({ channels }: Session, wanted: string): Channel | undefined =>
  channels.find(({ name }) => name === wanted) ??
  channels.find(({ name }) => name.toLowerCase() === wanted.trim().toLowerCase()) ??
  channels.find(({ spec }) => spec.formerName?.toLowerCase() === wanted.trim().toLowerCase()) ??
  channels.find(({ name, unit }) => `${name} (${unit})`.toLowerCase() === wanted.trim().toLowerCase()) ??
  (/^\d+$/.test(wanted) ? channels[Number(wanted)] : undefined)

/** The channel that `--channel` names; without it, the first with this role, else the first. */
export function chooseChannel(session: Session, wanted: string | undefined, role?: Role): Channel {
  const { channels } = session
  if (channels.length === 0) throw new UserError('The file holds no samples.')
  if (wanted === undefined) return channels.find((channel) => channel.role === role) ?? channels[0]
  const channel = channelCalled(session, wanted)
  if (channel) return channel
  throw new UserError(
    `There is no channel "${wanted}". The file has: ${channels.map(({ name }, index) => `${index} ${name}`).join(', ')}.`,
  )
}

/** Runs `work`, with its progress on standard error if that is a terminal. */
export async function withProgress<Result>(title: string, work: (job: Job) => Promise<Result>): Promise<Result> {
  const job = new Job()
  if (!process.stderr.isTTY) return work(job)
  const timer = setInterval(() => process.stderr.write(`\r${title} ${Math.round(job.progress * 100)} %`), 500)
  try {
    return await work(job)
  } finally {
    clearInterval(timer)
    process.stderr.write('\r\x1b[K')
  }
}

/** With a `job` of the command's own, no progress is shown. */
export interface OpenContext extends Omit<ImportContext, 'cacheFolder'> {
  /** The role of the channel that the command is about, where `--channel` names none. */
  readonly role?: Role
  /** Overrides `countOnly` where there are formulas, which need the samples. */
  readonly countsComputed?: boolean
}

/** Reads the calibration that the flags name. Gives what adds `--math` to a session, checks `--channel`, and makes the setups. */
export async function setupFrom(
  { calibration: path, channel: wanted, math }: InputFlags,
  warn: (message: string) => void,
  role: Role = 'pressure',
): Promise<(session: Session) => ControlEntry[]> {
  const calibration = path === undefined ? null : await readCalibration(path, warn)
  return (session) => {
    const computed = applyDefinitions(session, math)
    if (wanted !== undefined) chooseChannel(session, wanted)
    const namesakes = session.channels.flatMap(({ name }, index) => (name === wanted ? [index] : []))
    if (namesakes.length > 1)
      warn(
        `Channels ${namesakes.join(', ')} are all named "${wanted}". The first is used: choose another by its index.`,
      )
    if (!calibration) return computed
    const channel = chooseChannel(session, wanted, role)
    while (channel.computed && session.formulas.step());
    const { id, name, setup, gain, offset } = channel
    const mean = channel.statistics(0, channel.length)?.mean
    const misfit = mean === undefined ? null : misfitOf(calibration, (mean - offset) / gain)
    if (misfit) warn(misfit.message)
    if (wanted === undefined && session.channels.length > 1)
      warn(`The calibration is applied to "${name}". Choose another channel with --channel.`)
    // The command's own role, so that it goes on to choose this same channel.
    return [
      ...computed,
      { kind: 'setup', time: 0, channelId: id, setup: { ...withCalibration(setup, calibration), role } },
    ]
  }
}

/** The first release plotted the clocks and counters of text lines, so a script may name one. */
async function withNamedClock(
  session: Session,
  flags: InputFlags,
  read: (flags: InputFlags) => Promise<Session>,
): Promise<Session> {
  const { channel, set, math = [] } = flags
  const findsClocks = [...session.sources.values()].some(({ description }) => description.settings.findClocks === true)
  if (channel === undefined || !findsClocks || set?.findClocks !== undefined || math.length > 0) return session
  if (channelCalled(session, channel)) return session
  const plain = await read({ ...flags, set: { ...set, findClocks: false } }).catch(() => null)
  const [kept, spare] = plain && channelCalled(plain, channel) ? [plain, session] : [session, plain]
  spare?.close()
  return kept
}

/** Reads the file, prints its warnings, and closes it after `use`. */
export async function withInput(
  path: string,
  flags: InputFlags,
  use: (session: Session) => Promise<void>,
  { role, countsComputed, ...context }: OpenContext = {},
): Promise<void> {
  const setupFor = await setupFrom(flags, warn, role)
  async function read(
    job: Job,
    as: InputFlags,
    countOnly = context.countOnly && !(countsComputed && flags.math),
  ): Promise<Session> {
    const session = await importFile(path, openOptionsFrom(as), { ...context, countOnly, job })
    if (!countOnly || !countsComputed || session.formulas.ids.length === 0) return session
    // That a recording holds formulas is known only once it has been read.
    session.close()
    return read(job, as, false)
  }
  const open = async (job: Job): Promise<Session> =>
    withNamedClock(await read(job, flags), flags, (as) => read(job, as))
  const session = await (context.job ? open(context.job) : withProgress('Reading', open))
  try {
    try {
      for (const entry of setupFor(session)) session.apply(entry)
      if (session.formulas.ids.length > 0) await withProgress('Computing', (job) => session.formulas.catchUp(job))
      for (const channel of session.channels) warnIfSimulated(session, channel)
    } finally {
      // Also before a refusal: they say why a column that a flag names is no channel, and how to make it one.
      session.warnings.forEach(warn)
    }
    await use(session)
  } finally {
    session.close()
  }
}
