/**
 * What a `<use>` shows is a copy that inherits from the `<use>`, and that no script can reach. So the cascade is done here:
 * attributes, then matching rules, then the `style` attribute, and otherwise what the parent has.
 */
import { split } from '../css/values.js';
import { forEachRule, sheetsOf, type Root } from '../watch/rules.js';
import { copiedVariables } from './changes.js';
import { SVGStyle } from './style.js';

const INHERITED = /^(--|color$|fill|stroke|marker|clip-rule|paint-order|visibility|shape-rendering)/;
const INITIAL: Record<string, string> = {
  fill: 'black',
  'stop-color': 'black',
  'stroke-width': '1',
  visibility: 'visible',
};
const PROPERTY_OF_ATTRIBUTE: Record<string, string> = { mask: 'mask-image', overflow: 'overflow-x' };

const specificity = (selector: string): number =>
  (selector.match(/[#.[]|:(?!is|where|not)|(?:^|[ >+~])[a-z]/gi) ?? []).reduce(
    (sum, mark) => sum + (mark === '#' ? 1e4 : /[.[:]/.test(mark) ? 100 : 1),
    0,
  );

interface Rule {
  selectors: string;
  rule: CSSStyleRule;
}

/** The style rules of a document or shadow root. Only those that name an element's tag, class or id are tried on it. */
class Rules {
  private readonly all: Rule[] = [];
  private readonly byName = new Map<string, Rule[]>();

  constructor(
    root: Root,
    readonly version: number,
  ) {
    forEachRule(sheetsOf(root), (rule, selectors) => {
      if (selectors && 'style' in rule) this.all.push({ selectors, rule: rule as CSSStyleRule });
    });
  }

  /** Weakest first. */
  matching(element: Element): CSSStyleDeclaration[] {
    const names = ['*', element.localName, ...Array.from(element.classList, (name) => `.${CSS.escape(name)}`)];
    if (element.id) names.push(`#${CSS.escape(element.id)}`);
    const found: { weight: number; entry: Rule }[] = [];
    for (const entry of new Set(names.flatMap((name) => this.naming(name)))) {
      const media = (entry.rule.parentRule as CSSMediaRule | null)?.media?.mediaText;
      if (media && !element.ownerDocument.defaultView?.matchMedia(media).matches) continue;
      const own = split(entry.selectors, ',').filter(
        (selector) => !selector.includes('|') && element.matches(selector),
      );
      if (own.length) found.push({ weight: Math.max(...own.map(specificity)), entry });
    }
    found.sort((a, b) => a.weight - b.weight || this.all.indexOf(a.entry) - this.all.indexOf(b.entry));
    return found.map(({ entry }) => entry.rule.style);
  }

  private naming(name: string): Rule[] {
    if (!this.byName.has(name)) {
      const last = new RegExp(
        `${/^\w/.test(name) ? '(^|[ ,(])' : ''}${name.replace(/\W/g, '\\$&')}(?![\\w=-])[^ ]*(,|$)`,
      );
      this.byName.set(
        name,
        this.all.filter(({ selectors }) => selectors.includes(name) && last.test(selectors)),
      );
    }
    return this.byName.get(name)!;
  }
}

const rulesOfRoots = new WeakMap<Node, Rules>();

export class InstanceStyle extends SVGStyle {
  private readonly declared = new Map<string, string>();

  /** `sheetVersion` grows with each change to the page's style sheets. */
  constructor(
    element: Element,
    private readonly parent: SVGStyle | null,
    sheetVersion: number,
  ) {
    super(element);
    const root = element.getRootNode() as Root;
    if (rulesOfRoots.get(root)?.version !== sheetVersion) rulesOfRoots.set(root, new Rules(root, sheetVersion));
    // The attribute has a grammar of its own, and is read from the element.
    for (const { name, value } of element.attributes)
      if (name !== 'transform' && value.trim()) this.declared.set(PROPERTY_OF_ATTRIBUTE[name] ?? name, value.trim());
    const styles = [...rulesOfRoots.get(root)!.matching(element), (element as SVGElement).style];
    for (const priority of ['', 'important'])
      for (const style of styles)
        for (const name of style ?? [])
          if (style.getPropertyPriority(name) === priority) this.declared.set(name, style.getPropertyValue(name));
  }

  live(name: string): string {
    const value = this.specified(name);
    return name !== 'color' && /^currentcolor$/i.test(value) ? this.get('color') : value;
  }

  private specified(name: string): string {
    const { parent } = this;
    const value = this.substitute(this.declared.get(name) ?? '');
    const inherits = /^(unset|revert.*|)$/.test(value)
      ? INHERITED.test(name)
      : value === 'inherit' || (name === 'color' && /^currentcolor$/i.test(value));
    if (inherits && parent) return parent instanceof InstanceStyle ? parent.specified(name) : parent.get(name);
    return /^(inherit|initial|unset|revert.*|)$/.test(value) ? (INITIAL[name] ?? '') : value;
  }

  /** Fills in `var()`, the last one first, so that no fallback holds another. */
  private substitute(value: string): string {
    for (let at; (at = value.lastIndexOf('var(')) >= 0;) {
      const [whole, name, fallback = ''] =
        /^var\(\s*([^\s,)]*)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/.exec(value.slice(at)) ?? [];
      if (!whole) return '';
      copiedVariables.add(name);
      // Set first, so that a property that names itself is empty.
      if (!this.values.has(name)) this.values.set(name, '').set(name, this.specified(name));
      value = value.slice(0, at) + (this.values.get(name)!.trim() || fallback.trim()) + value.slice(at + whole.length);
    }
    return value;
  }
}
