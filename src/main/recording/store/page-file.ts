import { randomUUID } from 'node:crypto'
import { closeSync, fdatasync, mkdirSync, openSync, readSync, unlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { writeAll } from '../../system/write-file'

export const PAGE_BYTES = 32 * 1024
// 16 MB: the pages behind a full-width plot of many channels.
const CACHED_PAGES = 512
// 64 MB of pages that could not be written to disk. Beyond that the oldest are dropped.
const UNWRITTEN_PAGES = 2048

/** Two views of the same memory. */
export interface Page {
  readonly bytes: Uint8Array
  readonly numbers: Float64Array
}

export function newPage(): Page {
  const bytes = new Uint8Array(PAGE_BYTES)
  return { bytes, numbers: new Float64Array(bytes.buffer) }
}

/** A file of equal pages, which keeps memory flat however long a session runs. Once full, it drops its oldest. */
export class PageFile {
  onWriteError: (error: unknown) => void = () => {}
  onFirstDrop: () => void = () => {}
  private descriptor: number | null = null
  private readonly cached = new Map<number, Page>()
  private readonly unwritten = new Map<number, Page>()
  private readonly forgotten: [first: number, last: number] = [Infinity, -1]
  private passing: Page | null = null
  private closed = false

  private constructor(
    private readonly folder: string,
    private readonly openFile: () => number,
    public pageCount = 0,
    readonly maxBytes = Infinity,
  ) {}

  /** Has no name on disk, so even a killed process leaves nothing behind. */
  static temporary(folder: string, maxBytes = Infinity): PageFile {
    const open = (): number => {
      mkdirSync(folder, { recursive: true })
      const path = join(folder, `vitalbench-${randomUUID()}.pages`)
      const descriptor = openSync(path, 'wx+', 0o600)
      unlinkSync(path)
      return descriptor
    }
    return new PageFile(folder, open, 0, maxBytes)
  }

  /** A file that outlives the process: new, or holding `pageCount` pages to go on from. */
  static lasting(path: string, pageCount = 0): PageFile {
    return new PageFile(dirname(path), () => openSync(path, pageCount > 0 ? 'r+' : 'w+'), pageCount)
  }

  /** A temporary file on the same disk. */
  beside(maxBytes: number): PageFile {
    return PageFile.temporary(this.folder, maxBytes)
  }

  get intact(): boolean {
    return this.unwritten.size === 0
  }

  /** The number of the oldest page that has not been dropped. */
  get firstKept(): number {
    return Math.max(0, this.pageCount - this.maxPages)
  }

  get hasDropped(): boolean {
    return this.firstKept > 0
  }

  /** Copies the page, and gives its number. */
  append(page: Uint8Array): number {
    const number = this.pageCount++
    if (number === this.maxPages) this.onFirstDrop()
    try {
      writeAll(this.file(), page, this.positionOf(number))
    } catch (error) {
      this.keepUnwritten(number, page)
      this.onWriteError(error)
    }
    return number
  }

  /** Valid until the next read. Null for a page that was dropped or never written. A page read `once` is not cached. */
  read(number: number, once = false): Page | null {
    if (number < this.firstKept) return null
    const held = this.cached.get(number) ?? this.unwritten.get(number)
    if (held) return held
    if (number >= this.forgotten[0] && number <= this.forgotten[1]) return null
    const page = once ? (this.passing ??= newPage()) : this.freePage()
    if (readSync(this.file(), page.bytes, 0, PAGE_BYTES, this.positionOf(number)) < PAGE_BYTES) return null
    if (!once) this.cached.set(number, page)
    return page
  }

  async sync(): Promise<void> {
    await promisify(fdatasync)(this.file())
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor)
    this.descriptor = null
    this.closed = true
    this.cached.clear()
    this.unwritten.clear()
  }

  private get maxPages(): number {
    return Math.floor(this.maxBytes / PAGE_BYTES)
  }

  private freePage(): Page {
    return this.cached.size >= CACHED_PAGES ? takeOldest(this.cached)[1] : newPage()
  }

  private positionOf(number: number): number {
    return (number % this.maxPages) * PAGE_BYTES
  }

  private file(): number {
    if (this.closed) throw new Error('The session has been closed.')
    return (this.descriptor ??= this.openFile())
  }

  private keepUnwritten(number: number, page: Uint8Array): void {
    if (this.unwritten.size >= UNWRITTEN_PAGES) {
      const [oldest] = takeOldest(this.unwritten)
      this.forgotten[0] = Math.min(this.forgotten[0], oldest)
      this.forgotten[1] = oldest
    }
    const copy = newPage()
    copy.bytes.set(page)
    this.unwritten.set(number, copy)
  }
}

function takeOldest(pages: Map<number, Page>): [number, Page] {
  const [oldest] = pages
  pages.delete(oldest[0])
  return oldest
}
