/**
 * Profiles that make Chromium and the emulator behave as each device's browser is documented, or seen in its source, to
 * behave. Each trait is a function that runs by itself, first in every frame. None has been compared with a real device.
 */

/** Chromium's validating decoder, which Android keeps, refuses a draw that samples its own target at any level. */
function refusesFeedback() {
  const { prototype } = WebGL2RenderingContext;
  const { framebufferTexture2D, bindFramebuffer, bindTexture, activeTexture, useProgram } = prototype;
  const attached = new WeakMap();
  const samplers = new WeakMap();
  const states = new WeakMap();
  const stateOf = (gl) => states.get(gl) ?? states.set(gl, { unit: 0, textures: [] }).get(gl);
  Object.assign(prototype, {
    bindFramebuffer(target, framebuffer) {
      if (target !== this.READ_FRAMEBUFFER) stateOf(this).framebuffer = framebuffer;
      bindFramebuffer.call(this, target, framebuffer);
    },
    framebufferTexture2D(...args) {
      if (args[1] === this.COLOR_ATTACHMENT0 && stateOf(this).framebuffer)
        attached.set(stateOf(this).framebuffer, args[3]);
      framebufferTexture2D.apply(this, args);
    },
    activeTexture(unit) {
      stateOf(this).unit = unit - this.TEXTURE0;
      activeTexture.call(this, unit);
    },
    bindTexture(target, texture) {
      if (target === this.TEXTURE_2D) stateOf(this).textures[stateOf(this).unit] = texture;
      bindTexture.call(this, target, texture);
    },
    useProgram(program) {
      useProgram.call(this, (stateOf(this).program = program));
    },
  });
  function sampledUnits(gl, program) {
    const uniforms = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) =>
      gl.getActiveUniform(program, i),
    );
    return uniforms
      .filter(({ type }) => type === gl.SAMPLER_2D)
      .map(({ name }) => gl.getUniform(program, gl.getUniformLocation(program, name)));
  }
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) {
    const draw = prototype[name];
    prototype[name] = function (...args) {
      const { framebuffer, textures, program } = stateOf(this);
      const target = framebuffer && attached.get(framebuffer);
      if (target && textures.includes(target)) {
        if (!samplers.has(program)) samplers.set(program, sampledUnits(this, program));
        if (samplers.get(program).some((unit) => textures[unit] === target)) return;
      }
      draw.apply(this, args);
    };
  }
}

/** What Safari 17.0 lacks, of all that Holopane or the engines might reach for. */
function isSafari17() {
  const fontSettings = ['fontVariantCaps', 'fontStretch', 'fontKerning', 'textRendering', 'lang'];
  const missing = [
    [URL, 'parse'],
    [Promise, 'withResolvers', 'try'],
    [Object, 'groupBy'],
    [Map, 'groupBy'],
    [AbortSignal, 'any'],
    [Element.prototype, 'checkVisibility', 'currentCSSZoom', 'moveBefore', 'setHTMLUnsafe'],
    [Document.prototype, 'startViewTransition', 'caretPositionFromPoint'],
    [window, 'requestIdleCallback', 'cancelIdleCallback', 'scheduler', 'navigation', 'ImageDecoder', 'trustedTypes'],
    [CanvasRenderingContext2D.prototype, ...fontSettings],
    [OffscreenCanvasRenderingContext2D.prototype, ...fontSettings],
  ];
  for (const [owner, ...names] of missing) for (const name of names) delete owner[name];
}

/** Open-source WebKit has the interface, but makes touches only through the document. */
function cannotConstructTouches() {
  const { prototype } = Touch;
  Document.prototype.createTouch = (_, target, identifier, pageX, pageY, screenX, screenY) =>
    new prototype.constructor({
      target,
      identifier,
      pageX,
      pageY,
      screenX,
      screenY,
      clientX: screenX,
      clientY: screenY,
    });
  window.Touch = Object.assign(
    function () {
      throw new TypeError('Illegal constructor');
    },
    { prototype },
  );
}

/** Metal takes a flat value from a triangle's first vertex, and offers to. `provokingVertex` is the mode that is set. */
function hasProvokingVertex() {
  const { getExtension } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.getExtension = function (name) {
    if (name !== 'WEBGL_provoking_vertex') return getExtension.call(this, name);
    const modes = { FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, LAST_VERTEX_CONVENTION_WEBGL: 0x8e4e };
    return { ...modes, provokingVertexWEBGL: (mode) => (this.provokingVertex = mode) };
  };
}

/** An iPhone has no WebXR and no pointer lock, and `keyboardIsUp` only for a field that got the focus in a gesture. */
function isIPhone() {
  delete Navigator.prototype.xr;
  delete Element.prototype.requestPointerLock;
  if (window !== top) return;
  let byGesture = false;
  addEventListener('focusout', () => (byGesture = false), true);
  const { focus } = HTMLElement.prototype;
  HTMLElement.prototype.focus = function (options) {
    const isGesture =
      !!window.event?.isTrusted && /^(touchend|pointerup|mouse(down|up)|click)$/.test(window.event.type);
    focus.call(this, options);
    byGesture ||= isGesture;
  };
  const isField = (element) => element.matches('input,textarea') && element.inputMode !== 'none';
  Object.defineProperty(window, 'keyboardIsUp', { get: () => byGesture && isField(document.activeElement) });
}

/** Quest has a keyboard in sessions. It opens empty, so its first key replaces all that the focused field holds. */
function hasQuestKeyboard() {
  if (window.frameElement) return;
  let opened;
  window.adaptSession = [
    ...(window.adaptSession ?? []),
    (session) => Object.defineProperty(session, 'isSystemKeyboardSupported', { value: true, configurable: true }),
  ];
  window.systemKey = (text) => {
    let field = document.activeElement;
    while (field.contentDocument) field = field.contentDocument.activeElement;
    if (opened !== field) field.ownerDocument.execCommand('selectAll');
    opened = field;
    field.dispatchEvent(new InputEvent('beforeinput', { inputType: 'insertText', data: text, bubbles: true }));
    field.ownerDocument.execCommand('insertText', false, text);
  };
}

/**
 * The emulator sends `select` at the press. A browser sends it at the release, just before `selectend`. WebKit sends
 * all of them in tasks after the frame, and by then a gaze and pinch has left `inputSources`.
 */
function ordersSelects(isWebKit) {
  const adapt = (session) => {
    const send = session.dispatchEvent.bind(session);
    const copy = (type, { inputSource, frame }) => new XRInputSourceEvent(type, { inputSource, frame });
    session.dispatchEvent = (event) => {
      if (!event.type.startsWith('select') || event.isExact) return send(event);
      const events = { select: [], selectstart: [event], selectend: [copy('select', event), event] }[event.type];
      if (!isWebKit) return events.every(send);
      if (event.type === 'selectend' && event.inputSource.targetRayMode === 'transient-pointer')
        window.dropSource(event.inputSource);
      setTimeout(() => window.inFrame(event.frame, () => events.forEach(send)));
      return true;
    };
  };
  window.adaptSession = [...(window.adaptSession ?? []), adapt];
}

const PROFILES = {
  'Quest Browser': [[refusesFeedback], [hasQuestKeyboard], [ordersSelects, false]],
  'Vision Pro': [[isSafari17], [cannotConstructTouches], [hasProvokingVertex], [ordersSelects, true]],
  'Android Chrome': [[refusesFeedback], [ordersSelects, false]],
  'iOS Safari': [[isSafari17], [hasProvokingVertex], [isIPhone]],
} as const;

export type Device = keyof typeof PROFILES;
export const DEVICES = Object.keys(PROFILES) as Device[];
/** An iPhone has no sessions. */
export const XR_DEVICES = DEVICES.filter((device) => device !== 'iOS Safari');

/** The source of an init script. */
export const profileOf = (device: Device) =>
  PROFILES[device].map(([trait, argument]) => `(${trait})(${argument});`).join('\n');
