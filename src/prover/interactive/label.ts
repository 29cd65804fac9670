/** `@inv1`, or a label with spaces or quotes between backquotes. */
export const LABEL = /@(?:`(?:[^`]|``)+`|[^\s`"]+)/;

export function spellLabel(name: string): string {
  return /[\s`"]/.test(name) ? `@\`${name.replaceAll('`', '``')}\`` : `@${name}`;
}

export function labelIn(spelling: string): string {
  return spelling[1] === '`' ? spelling.slice(2, -1).replaceAll('``', '`') : spelling.slice(1);
}
