import { z } from 'zod'
import { command, topic } from './contract'
import { serialOptions } from './serial'
import type { LinkRequest } from './sources'

/** A device, and the settings with which it reads the bytes. */
export interface DeviceMatch {
  readonly device: string
  /** What `--device` takes: the device's id, or the name of a description. */
  readonly name: string
  readonly title: string
  readonly settings: LinkRequest['options']
}

export interface BytesPreview {
  /** All of them by name; only the first few have values. */
  readonly channels: readonly { readonly name: string; readonly unit: string; readonly values: readonly number[] }[]
  /** Lines of text, or rows of hex. */
  readonly lines: readonly string[]
}

export interface Detection {
  /** `frames` repeat regularly but fit no device; `words` are readable text with no values. */
  readonly outcome: 'found' | 'frames' | 'words' | 'unknown' | 'silent'
  readonly match: DeviceMatch | null
  /** False where part of the match is a guess, which `reason` then names. */
  readonly certain: boolean
  /** Others that the bytes point to. */
  readonly alternatives: readonly DeviceMatch[]
  /** The names of all that read these bytes, whether or not anything points to them. */
  readonly readBy: readonly string[]
  readonly baudRate: number | null
  /** The port gives the same bytes at any rate. */
  readonly anyBaudRate: boolean
  readonly frameLength: number | null
  readonly reason: string
  readonly preview: BytesPreview
}

export interface DetectProgress {
  readonly path: string
  readonly baudRate: number
  /** Of the time that it may take, from 0 to 1. */
  readonly share: number
  readonly bytes: number
}

export const detectProgress = topic<DetectProgress | null>('detect.progress', null)
/** Listens, at `baudRate` first, and never sends. Gives null if stopped, as by the next call. The port is free by then. */
export const detectPort = command('detect.port', serialOptions).returns<Detection | null>()
export const stopDetecting = command('detect.stop', z.object({})).returns()
