import type { Reply, TopicUpdate } from './contract'

/** The window's interface to its host. `DroppedFile` is the DOM's `File`. */
export interface Bridge<DroppedFile> {
  readonly host: 'desktop' | 'web'
  call(command: string, args: unknown): Promise<Reply>
  onTopics(listener: (update: TopicUpdate) => void): void
  /** Asks the user for files, and gives paths that the workbench may read. */
  pickFiles(): Promise<string[]>
  adoptFiles(files: readonly DroppedFile[]): Promise<string[]>
  /** A path that the workbench may write, or null if the user cancelled. */
  chooseSavePath(suggestedName: string): Promise<string | null>
  /** Hands files that the workbench has written over to the user. */
  deliver(paths: readonly string[]): Promise<void>
  /** Desktop only: prints a self-contained page. Gives the path, or null if the user cancelled. */
  savePdf?(html: string, suggestedName: string): Promise<string | null>
  onMenu?(listener: (action: MenuAction) => void): void
}

export type MenuAction = 'connect' | 'open' | 'export' | 'record' | 'mark' | 'library' | 'theme' | 'keys' | 'doctor'
