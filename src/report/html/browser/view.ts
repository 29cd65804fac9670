import type { Report } from './report.js';
import type { Route } from './route.js';

/** A tab of the page. To add one, write it in views/ and list it in main.ts. */
export interface View {
  /** The first part of its routes. */
  readonly id: string;
  readonly title: string;
  /** A figure for its tab. */
  count?(report: Report): number;
  /** By default it is. */
  isOffered?(report: Report): boolean;
  render(report: Report, route: Route): Screen;
}

export interface Screen {
  readonly element: HTMLElement;
  /** Moves to another route of the same view. A screen that cannot is rendered again. */
  follow?(route: Route): void;
  /** Scrolls to what the route names, once the element is in the page. */
  reveal?(): void;
}
