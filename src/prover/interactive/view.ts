// The state of a proof session as plain data. This file has only types, so that a page can share it.

/** Green, blue and red. */
export type NodeStatus = 'proved' | 'reviewed' | 'pending';

/** A step that can be taken at an operator. */
export interface Offer {
  /** The tactic or the rule. */
  readonly title: string;
  /** The text for `apply`. */
  readonly step: string;
  /** What the user must add to the end of the step, if anything, such as `values for x, y`. */
  readonly needs?: string;
  /** What a rewrite makes of the operator's part of the formula. */
  readonly gives?: string;
}

/** `start` and `end` are UTF-16 offsets into the formula's text. Operators come in order and never overlap. */
export interface OperatorView {
  readonly start: number;
  readonly end: number;
  readonly offers: readonly Offer[];
}

export interface FormulaView {
  /** Unicode, with Rodin's four private glyphs. */
  readonly text: string;
  /** Only those at which something applies. */
  readonly operators: readonly OperatorView[];
}

export interface HypothesisView extends FormulaView {
  /** A typed step may call it `#number`, as long as the goal is the same. */
  readonly number: number;
  /** With its `@`. */
  readonly label?: string;
  /** How any step may name it, as in `deselect REFERENCE` and `contradict REFERENCE`. */
  readonly reference: string;
  readonly selected: boolean;
}

export interface NodeView {
  /** Its position in the list of nodes, so any change to the tree may change it. */
  readonly id: number;
  readonly parent?: number;
  /** How many steps above it have more than one sub-goal. */
  readonly depth: number;
  readonly status: NodeStatus;
  readonly goal: string;
  /** Absent while the goal is pending. */
  readonly step?: string;
  /** The reason, if the step is a review. */
  readonly review?: string;
  /** The step that the script has here, and why it does not fit. */
  readonly misfit?: { readonly step: string; readonly reason: string };
}

export interface SessionView {
  readonly status: NodeStatus;
  /** The whole tree, each node before those below it. */
  readonly nodes: readonly NodeView[];
  /** The id of the node whose goal and hypotheses these are. */
  readonly current: number;
  readonly goal: FormulaView;
  /** The selected ones. */
  readonly hypotheses: readonly HypothesisView[];
  readonly unselectedCount: number;
  readonly postTactic: boolean;
  readonly canUndo: boolean;
  readonly canPaste: boolean;
  /** The proof differs from what was loaded or last saved. */
  readonly isModified: boolean;
}
