/** Copies of the host's style sheets in views, which take each edit at once: CSS-in-JS measures right after it inserts. */
import type { Hooks } from '../../realm/hooks.js';
import { reportingEdits } from '../../watch/hidden-changes.js';
import { watcherOf } from '../../watch/shadow-roots.js';
import { wrapGetters } from './accessors.js';
import { loanOf, loans, type Loan } from './loans.js';

/** Functions, since a <link> has no sheet until it has loaded. */
const copies = new WeakMap<Loan, WeakMap<CSSStyleSheet, () => CSSStyleSheet | null>>();

export function rulesOf(sheet: CSSStyleSheet): CSSRuleList | undefined {
  try {
    return sheet.cssRules;
  } catch {
    // A cross-origin sheet.
    return undefined;
  }
}

export const textsOf = (sheet: CSSStyleSheet): string[] => Array.from(rulesOf(sheet) ?? [], (rule) => rule.cssText);

export function registerCopy(loan: Loan, sheet: CSSStyleSheet, copy: () => CSSStyleSheet | null): void {
  if (!copies.has(loan)) copies.set(loan, new WeakMap());
  copies.get(loan)!.set(sheet, copy);
}

/** Makes the rules of `copy` those of `sheet`. One that is the same stays: `cssText` loses a shorthand with var() in it. */
export function copyRules(sheet: CSSStyleSheet, copy: CSSStyleSheet): void {
  const texts = textsOf(sheet);
  texts.forEach((text, at) => {
    try {
      if (copy.cssRules[at]?.cssText !== text) copy.insertRule(text, at);
    } catch {
      // Its text does not parse as the rule that it came from. The rules after it must still keep their places.
      copy.insertRule('@layer holopane;', at);
    }
  });
  while (copy.cssRules.length > texts.length) copy.deleteRule(texts.length);
}

/** The sheet that a root in the view can adopt in place of `sheet`. Only the document that made one may adopt it. */
export function adoptable(loan: Loan, sheet: CSSStyleSheet): CSSStyleSheet {
  if (!(sheet instanceof Object)) return sheet;
  const known = copies.get(loan)?.get(sheet)?.();
  if (known) return known;
  const copy = new loan.window.CSSStyleSheet({ media: sheet.media.mediaText, disabled: sheet.disabled });
  copy.replaceSync(textsOf(sheet).join('\n'));
  registerCopy(loan, sheet, () => copy);
  originals.set(copy, sheet);
  return copy;
}

/** The host's sheet for each one that `adoptable` has made. */
export const originals = new WeakMap<CSSStyleSheet, CSSStyleSheet>();

function edited(sheet: CSSStyleSheet | null, repeat: (copy: CSSStyleSheet) => void): void {
  if (!sheet) return;
  // A <style> that has moved into a view with the element.
  if (loanOf(sheet.ownerNode)) watcherOf(sheet.ownerNode!.ownerDocument).styleTouched(sheet);
  for (const loan of loans.values()) {
    const copy = copies.get(loan)?.get(sheet)?.();
    try {
      if (copy) repeat(copy);
    } catch {
      // The copy is out of step, which the mirror will see by its number of rules.
    }
  }
}

function ruleEdited(rule: CSSRule): void {
  while (rule.parentRule) rule = rule.parentRule;
  const sheet = rule.parentStyleSheet;
  edited(sheet, (copy) => {
    const at = Array.prototype.indexOf.call(sheet!.cssRules, rule);
    if (copy.cssRules[at].cssText === rule.cssText) return;
    copy.insertRule(rule.cssText, at);
    copy.deleteRule(at + 1);
  });
}

export function followSheetEdits(hooks: Hooks): void {
  for (const name of ['insertRule', 'deleteRule', 'addRule', 'removeRule', 'replaceSync', 'replace'] as const) {
    hooks.wrap(CSSStyleSheet.prototype, name, (sheet, args, native) => {
      if (name.startsWith('de') || name.startsWith('rem')) edited(sheet, () => {});
      const result = native(...args);
      edited(sheet, (copy) => Reflect.apply(copy[name], copy, args));
      return result;
    });
  }
  hooks.wrap(StyleSheet.prototype as CSSStyleSheet, 'disabled', (sheet, [disabled], native) => {
    native(disabled);
    edited(sheet, (copy) => (copy.disabled = sheet.disabled));
  });
  const standIns = new WeakMap<CSSRule, CSSStyleDeclaration>();
  for (const type of ['CSSStyleRule', 'CSSGroupingRule', 'CSSKeyframesRule', 'CSSKeyframeRule']) {
    const { prototype } = Reflect.get(window, type) as typeof CSSRule;
    const names = ['insertRule', 'appendRule', 'deleteRule', 'selectorText', 'style'].filter((name) =>
      Object.hasOwn(prototype, name),
    );
    hooks.wrap(prototype, names.join(' '), (rule, args, native) => {
      const result = native(...args);
      ruleEdited(rule);
      return result;
    });
    wrapGetters(hooks, prototype, 'style', (rule, native) => {
      if (!standIns.has(rule))
        standIns.set(
          rule,
          reportingEdits(native() as CSSStyleDeclaration, () => ruleEdited(rule)),
        );
      return standIns.get(rule);
    });
  }
}
