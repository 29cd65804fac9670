import type { Type } from '../../formula/type.js';
import type { Machine } from '../../model/component.js';
import type { CheckedMachine } from './checked.js';
import type { Findings } from './findings.js';
import type { Scope } from './scope.js';

/** What is known of a machine by the time that its events are checked. */
export interface MachineSetting {
  readonly machine: Machine;
  readonly abstraction: CheckedMachine | undefined;
  readonly variables: ReadonlyMap<string, Type>;
  readonly scope: Scope;
  readonly findings: Findings;
}
