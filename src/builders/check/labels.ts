import type { Excerpt } from '../../model/component.js';
import { at, type Findings } from './findings.js';
import { elementName } from './scope.js';

/** One name space of labels: that of a component, or that of an event. */
export class Labels {
  private readonly holders = new Map<string, string>();

  constructor(
    private readonly findings: Findings,
    private readonly event?: string,
  ) {}

  has(label: string): boolean {
    return this.holders.has(label);
  }

  /** `holder` describes the element, as in "a guard inherited from M0". */
  reserve(label: string, holder: string): void {
    this.holders.set(label, holder);
  }

  /** Tells whether the element may have the label. */
  claim(label: Excerpt, kind: string): boolean {
    const { text } = label;
    const holder = this.holders.get(text);
    if (text === '') {
      this.findings.error('missing-label', at(label, this.event), `this ${kind} has no label`);
    } else if (holder !== undefined) {
      const place = at(label, elementName(this.event, text));
      this.findings.error('duplicate-label', place, `${text} is already the label of ${holder}`);
    } else {
      this.reserve(text, `${/^[aei]/.test(kind) ? 'an' : 'a'} ${kind}`);
      return true;
    }
    return false;
  }
}
