/** Ultralight for Windows opens a select's list and never draws it. This shows one that is made of elements instead. */
export function installSelectList(): void {
  type Open = { select: HTMLSelectElement; host: HTMLElement; root: ShadowRoot; rows: Map<Element, HTMLOptionElement> };
  let list: Open | undefined;
  let current: HTMLElement | undefined;
  let typed = { text: '', time: 0 };
  /** The press was the list's, so its release and its click are too. */
  let ownsPress = false;

  function highlight(row: Element | undefined): void {
    if (!row) return;
    if (current) Object.assign(current.style, { background: '', color: '' });
    current = row as HTMLElement;
    Object.assign(current.style, { background: '#1967d2', color: '#fff' });
    const box = current.parentElement!;
    const least = current.offsetTop + current.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, least), current.offsetTop);
  }

  function close(picked?: HTMLOptionElement): void {
    if (!list) return;
    const { select, host } = list;
    list = current = undefined;
    host.remove();
    if (!picked || picked.selected) return;
    picked.selected = true;
    for (const type of ['input', 'change'])
      select.dispatchEvent(new Event(type, { bubbles: true, composed: type === 'input' }));
  }

  function open(select: HTMLSelectElement): void {
    const host = document.createElement('holopane-list');
    const root = host.attachShadow({ mode: 'closed' });
    const box = root.appendChild(document.createElement('div'));
    const rows: Open['rows'] = new Map();
    for (const item of select.querySelectorAll<HTMLOptionElement>('option, optgroup')) {
      if (item.hidden || getComputedStyle(item).display === 'none') continue;
      const row = Object.assign(box.appendChild(document.createElement('div')), { textContent: item.label || '\xa0' });
      const [isOption, isInGroup] = [item.localName === 'option', item.parentElement !== select];
      row.style.cssText = `padding: 2px 6px 2px ${isInGroup ? 18 : 6}px; white-space: nowrap; ${isOption ? '' : 'font-weight: bold'}`;
      if (item.matches(':disabled')) row.style.color = '#888';
      else if (isOption) rows.set(row, item);
    }
    const { left, top, bottom, width } = select.getBoundingClientRect();
    host.style.cssText = 'all: initial !important';
    box.style.cssText = `position: fixed; z-index: 2147483647; box-sizing: border-box; min-width: ${width}px; max-width: 100vw;
      overflow: hidden auto; border: 1px solid #767676; background: #fff; color: #000; cursor: default`;
    const { fontFamily, fontSize, direction } = getComputedStyle(select);
    Object.assign(box.style, { fontFamily, fontSize, direction });
    // What lies outside a modal dialog is below it, and takes no input.
    (select.closest('dialog') ?? document.documentElement).append(host);
    const isAbove = box.offsetHeight > innerHeight - bottom && top > innerHeight - bottom;
    box.style.maxHeight = `${isAbove ? top : innerHeight - bottom}px`;
    box.style.top = `${isAbove ? top - box.offsetHeight : bottom}px`;
    box.style.left = `${Math.max(0, Math.min(left, innerWidth - box.offsetWidth))}px`;
    list = { select, host, root, rows };
    highlight([...rows].find(([, option]) => option.selected)?.[0]);
  }

  function swallow(event: Event): void {
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** Opens the list after the select's own listeners, unless one of those cancels the event. */
  function openBy(event: Event): void {
    const select = event.composedPath()[0];
    if (!(select instanceof HTMLSelectElement) || select.multiple || select.size > 1 || select.disabled) return;
    const act = (later: Event): void => {
      if (later !== event || event.defaultPrevented) return;
      event.preventDefault();
      select.focus();
      open(select);
    };
    select.addEventListener(event.type, act, { once: true });
  }

  function takeMouse(event: MouseEvent): void {
    const { type, button, clientX, clientY } = event;
    if (!event.isTrusted) return;
    if (type === 'mousedown') ownsPress = !!list;
    if (!list)
      return type === 'mousedown' && !button
        ? openBy(event)
        : void (ownsPress && type !== 'mousemove' && swallow(event));
    const under = list.root.elementFromPoint(clientX, clientY);
    const option = under ? list.rows.get(under) : undefined;
    if (ownsPress || event.target === list.host) swallow(event);
    if (type === 'mousemove' && option) highlight(under!);
    else if (type === 'mouseup' && option) close(option);
    else if (type === 'mousedown' && event.target !== list.host) close();
  }

  function takeKey(event: KeyboardEvent): void {
    const { key, altKey, timeStamp } = event;
    if (!event.isTrusted) return;
    if (!list) return void ((key === ' ' || key === 'F4' || (altKey && key === 'ArrowDown')) && openBy(event));
    const { rows } = list;
    const all = [...rows.keys()];
    const at = all.indexOf(current!);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: all.length, Home: -all.length }[key];
    if (key !== 'Tab') swallow(event);
    if (key === 'Escape') close();
    else if (key === 'Enter' || key === 'Tab') close(rows.get(current!));
    else if (step) highlight(all[Math.max(0, Math.min(at + step, all.length - 1))]);
    else if (key.length === 1) {
      typed = { text: (timeStamp - typed.time < 1000 ? typed.text : '') + key.toLowerCase(), time: timeStamp };
      const from = typed.text.length > 1 ? Math.max(at, 0) : at + 1;
      highlight([...all.slice(from), ...all].find((row) => row.textContent!.toLowerCase().startsWith(typed.text)));
    }
  }

  for (const type of ['mousedown', 'mouseup', 'mousemove', 'click'] as const) addEventListener(type, takeMouse, true);
  addEventListener('keydown', takeKey, true);
  for (const type of ['focusout', 'resize', 'scroll']) {
    addEventListener(type, (event) => event.target === list?.host || close(), true);
  }
}
