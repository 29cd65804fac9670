/** A place in the report. It is all in the address, as `#view/subject?name=value`, so every place has a link. */
export interface Route {
  readonly view: string;
  readonly subject: string;
  readonly parameters: Readonly<Record<string, string | undefined>>;
}

export function currentRoute(): Route {
  const [, view = '', subject = '', query] = /^#?([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash)!;
  return { view, subject: decoded(subject), parameters: Object.fromEntries(new URLSearchParams(query)) };
}

export function hrefOf(view: string, subject = '', parameters: Route['parameters'] = {}): string {
  const given = Object.entries(parameters).filter((entry): entry is [string, string] => Boolean(entry[1]));
  const path = subject && `/${encodeURIComponent(subject).replaceAll('%2F', '/')}`;
  return `#${view}${path}${given.length > 0 ? `?${new URLSearchParams(given)}` : ''}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
