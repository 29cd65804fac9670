import { h, type Attributes, type Child } from '../dom.js';

/** One that is switched off can keep the focus, which a disabled one would lose. */
export function button(attributes: Attributes, content: Child, onClick: () => void): HTMLButtonElement {
  const key = attributes['data-key'];
  const title = key ? `${attributes.title} (${key})` : attributes.title;
  const element = h('button', { class: 'button', type: 'button', ...attributes, title }, content);
  element.addEventListener('click', () => element.ariaDisabled !== 'true' && onClick());
  return element;
}

export function enable(element: HTMLElement, isEnabled: boolean): void {
  element.ariaDisabled = `${!isEnabled}`;
}

export function field(attributes: Attributes, onEnter?: (text: string) => void): HTMLInputElement {
  const plain = { autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' };
  const element = h('input', { class: 'field', ...plain, ...attributes });
  element.addEventListener('keydown', ({ key, isComposing }) => {
    if (key === 'Enter' && !isComposing && element.value.trim()) onEnter?.(element.value);
  });
  return element;
}

/** Moves the focus among elements, going round at the ends. */
export function moveFocus(elements: readonly HTMLElement[], distance: number): void {
  const index = elements.indexOf(document.activeElement as HTMLElement);
  elements.at((index + distance) % elements.length)?.focus();
}
