import type {
  ComponentData,
  ElementData,
  EventData,
  HypothesisData,
  ObligationData,
  ReportData,
  SourceData,
} from '../data.js';
import { hrefOf } from './route.js';

/** An obligation with where it belongs. */
export interface Entry extends ObligationData {
  readonly component: ComponentData;
  readonly qualifiedName: string;
}

/** The data, indexed. */
export class Report {
  readonly obligations: readonly Entry[];
  private readonly components: ReadonlyMap<string, ComponentData>;
  private readonly entries = new Map<ComponentData, Entry[]>();

  constructor(readonly data: ReportData) {
    this.components = new Map(data.components.map((component) => [component.name, component]));
    for (const component of data.components) {
      this.entries.set(
        component,
        component.obligations.map((each) => ({ ...each, component, qualifiedName: `${component.name}/${each.name}` })),
      );
    }
    this.obligations = [...this.entries.values()].flat();
  }

  component(name: string): ComponentData | undefined {
    return this.components.get(name);
  }

  obligation(qualifiedName: string): Entry | undefined {
    return this.obligations.find((entry) => entry.qualifiedName === qualifiedName);
  }

  /** All of a component's obligations, or those at some indices. */
  obligationsOf(component: ComponentData, indices?: readonly number[]): readonly Entry[] {
    const all = this.entries.get(component)!;
    return indices?.map((index) => all[index]!) ?? all;
  }

  /** The obligations of the element that has this key. */
  obligationsAt(componentName: string, key: string): readonly Entry[] {
    const component = this.component(componentName);
    if (!component) return [];
    return this.obligationsOf(component, elementsOf(component).get(key)?.obligations ?? []);
  }

  formula(index: number): string {
    return this.data.formulas[index]!;
  }

  source(index: number): SourceData {
    return this.data.sources[index]!;
  }

  hypothesesOf({ lastHypothesis }: ObligationData): HypothesisData[] {
    const links: HypothesisData[] = [];
    for (let index = lastHypothesis; index !== undefined; index = links.at(-1)!.previous) {
      links.push(this.data.hypotheses[index]!);
    }
    return links.reverse();
  }
}

/** Tells apart the elements of one component. */
export function elementKey(kind: string, label: string, event?: EventData): string {
  return `${kind}.${event ? `${event.name}/` : ''}${label}`;
}

export function elementsOf({ model }: ComponentData): Map<string, ElementData | EventData> {
  const found = new Map<string, ElementData | EventData>();
  for (const event of [undefined, ...model.events]) {
    if (event) found.set(elementKey('event', event.name), event);
    for (const { kind, elements } of (event ?? model).sections) {
      for (const element of elements) found.set(elementKey(kind, element.label, event), element);
    }
  }
  return found;
}

export function hrefOfSource({ component, kind, label }: SourceData): string {
  return hrefOf('model', component, { at: kind === 'context' || kind === 'machine' ? '' : elementKey(kind, label) });
}

export function hrefOfObligation({ qualifiedName }: Entry): string {
  return hrefOf('obligations', qualifiedName);
}
