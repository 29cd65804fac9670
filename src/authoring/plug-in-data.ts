import { LIMITS } from '../model/limits.js';
import { CORE, parseXml, type XmlElement } from '../model/xml/parse-xml.js';
import { MODEL_ATTRIBUTES } from '../model/xml/vocabulary.js';

const OF_THE_MODEL = new Set(MODEL_ATTRIBUTES.map((name) => CORE + name));

/** Names whatever a `.buc` or `.bum` holds besides the model and its comments. Throws `Unreadable`. */
export function dataBeyondModel(document: string): string[] {
  const found = new Set<string>();
  const visit = ({ tag, attributes, children }: XmlElement): void => {
    if (!tag.startsWith(CORE)) return void found.add(`<${tag}>`);
    for (const [name, value] of Object.entries(attributes)) {
      if (value === '' || name === 'name' || name === 'version' || OF_THE_MODEL.has(name)) continue;
      if (name === `${CORE}comment`) {
        if (`${CORE}target` in attributes) found.add(`the comment on ${tag.slice(CORE.length)}`);
      } else if (name === `${CORE}configuration`) {
        if (value !== `${CORE}fwd`) found.add(`the configuration ${value}`);
      } else if (name !== `${CORE}generated` || value !== 'false') {
        found.add(name);
      }
    }
    children.forEach(visit);
  };
  visit(parseXml(document, LIMITS.modelDepth));
  if (document.includes('<!--')) found.add('<!-- comments -->');
  return [...found];
}
