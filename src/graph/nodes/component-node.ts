import type { CheckedComponent } from '../../builders/check/checked.js';
import type { ElementName } from '../../builders/obligations/obligation.js';
import type { Component } from '../../model/component.js';
import { locate, toProblem, type Finding, type Location, type Problem } from '../../model/problem.js';
import { checkedIn, type CheckOutput } from '../steps/check.js';
import { findElement } from './elements.js';
import type { ObligationNode } from './obligation-node.js';
import { qualifiedName, type ComponentResult, type Link } from '../result.js';

/** A component where it was found. */
export interface ComponentSource {
  readonly project: string;
  readonly file: string;
  readonly fileDigest: string;
  readonly lineStarts: readonly number[];
  readonly model: Component;
  readonly links: readonly Link[];
  /** A link leads nowhere, or round in a cycle. */
  readonly hasFaultyLink: boolean;
}

/** A checked component in one build. */
export class ComponentNode {
  readonly name: string;
  readonly qualifiedName: string;
  readonly incomplete: boolean;
  obligations: readonly ObligationNode[] = [];
  private readonly locations = new Map<string, Location>();

  constructor(
    readonly source: ComponentSource,
    /** All that it depends on, directly or not. */
    readonly dependencies: readonly ComponentNode[],
    readonly checkOutput: CheckOutput,
  ) {
    this.name = source.model.name.text;
    this.qualifiedName = qualifiedName({ project: source.project, name: this.name });
    this.incomplete =
      checkOutput.incomplete || source.hasFaultyLink || dependencies.some(({ incomplete }) => incomplete);
  }

  get checked(): CheckedComponent {
    return checkedIn(this.checkOutput);
  }

  /** This component or the dependency of that name. */
  resolve(name: string): ComponentNode {
    return this.dependencies.find((dependency) => dependency.name === name) ?? this;
  }

  /** Where an element of this component or of a dependency is written; failing that, its event or its component. */
  locate(name: ElementName): Location {
    const key = [name.component, name.kind, name.event, name.label].join('\0');
    if (!this.locations.has(key)) this.locations.set(key, this.findLocation(name));
    return this.locations.get(key)!;
  }

  private findLocation(name: ElementName): Location {
    const { file, lineStarts, model } = this.resolve(name.component).source;
    const element =
      findElement(model, name) ?? findElement(model, { ...name, kind: 'event', label: name.event ?? '' }) ?? model;
    const title = 'label' in element ? element.label : element.name;
    return locate(file, lineStarts, title.end > title.start ? title : { start: element.start, end: element.start });
  }

  problem(finding: Finding): Problem {
    return toProblem(this.source.file, this.source.lineStarts, finding);
  }

  result(): ComponentResult {
    const { project, file, links, model } = this.source;
    const obligations = this.obligations.map((obligation) => obligation.result());
    const { name, incomplete, checkOutput } = this;
    return { project, name, kind: model.kind, file, links, incomplete, leftOut: checkOutput.leftOut, obligations };
  }
}
