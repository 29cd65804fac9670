import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, tempFolder, writeFiles } from './project.js';

// Neither the developer's settings nor a hook that runs the tests may reach these repositories.
for (const name of Object.keys(process.env)) if (name.startsWith('GIT_')) delete process.env[name];
const SETTINGS = `[user]
name = Tester
email = tester@example.org
[init]
defaultBranch = main
[protocol "file"]
allow = always
`;
process.env.GIT_CONFIG_GLOBAL = join(tempFolder({ config: SETTINGS }), 'config');
process.env.GIT_CONFIG_NOSYSTEM = '1';

/** A real repository in a temporary folder. */
export class TestRepository {
  constructor(readonly folder = tempFolder()) {}

  /** With the files, if there are any, as its first commit. */
  static create(files?, ...initOptions) {
    const repository = new TestRepository();
    repository.git('init', ...initOptions);
    return files ? repository.commit(files) : repository;
  }

  path(file) {
    return join(this.folder, file);
  }

  /** Gives `{ code, stdout, stderr, output }`. */
  run(command, args, env = {}) {
    const options = { cwd: this.folder, env: { ...process.env, ...env }, encoding: 'utf8' } as const;
    const { status, stdout, stderr } = spawnSync(command, args, options);
    return { code: status, stdout, stderr, output: stdout + stderr };
  }

  tryGit(...args) {
    return this.run('git', args);
  }

  git(...args) {
    const { code, stdout, output } = this.tryGit(...args);
    assert.equal(code, 0, `git ${args.join(' ')}: ${output}`);
    return stdout.trim();
  }

  cli(...args) {
    return this.run(process.execPath, [CLI, ...args]);
  }

  /** A command's `--json`, with the exit `code`. */
  json(...args) {
    const { code, stdout, stderr } = this.cli(...args, '--json');
    assert.notEqual(code, 2, stderr);
    return { code, ...JSON.parse(stdout) };
  }

  write(files) {
    writeFiles(this.folder, files);
    return this;
  }

  stage(files = {}) {
    this.write(files).git('add', '--all');
    return this;
  }

  /** Commits all that is in the work tree, past any hook. */
  commit(files = {}, subject = 'Change') {
    this.stage(files).git('commit', '--no-verify', '--message', subject);
    return this;
  }

  withHook() {
    assert.equal(this.cli('hook', 'install').code, 0);
    return this;
  }

  clone(...options) {
    const clone = new TestRepository();
    clone.git('clone', ...options, ...(options.includes('--shared') ? [this.folder] : [`file://${this.folder}`]), '.');
    return clone;
  }
}

export const NOT_POSIX = process.platform === 'win32' && 'needs symbolic links or a POSIX shell';
