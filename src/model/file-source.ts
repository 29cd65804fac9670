/** Where files come from: a folder, a zip, git's index or a commit. Paths are relative, with `/` between names. */
export interface FileSource {
  /** Every file that may belong to a project, sorted. */
  list(): Promise<readonly string[]>;
  /** Rejects with an error whose message says why, for the user. */
  read(path: string): Promise<Uint8Array>;
}
