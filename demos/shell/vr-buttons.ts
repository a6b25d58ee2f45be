import type { Stage } from '../stage/stage.js';
import { make } from './dom.js';

/** The buttons that enter a real or an emulated headset. */
export function entryButtons(stage: Stage, onSession?: (session: XRSession) => void): HTMLElement {
  const real = make('button', { disabled: true }, 'No headset found');
  const emulated = make('button', { id: 'emulate', className: 'primary' }, 'Use an emulated headset');
  real.onclick = () => stage.enterVR().then(onSession, (error: Error) => (real.textContent = error.message));
  emulated.onclick = async () => {
    // The emulator replaces the browser's WebXR until the page is loaded again.
    real.hidden = true;
    const session = await (await import('./emulator.js')).enterEmulator(stage);
    onSession?.(session);
  };
  if (!isSecureContext) real.textContent = 'VR needs HTTPS';
  void navigator.xr?.isSessionSupported('immersive-vr').then((isSupported) => {
    if (!isSupported) return;
    Object.assign(real, { disabled: false, className: 'primary', textContent: 'Enter VR' });
    emulated.className = '';
  });
  return make('div', { className: 'tools' }, emulated, real);
}
