// The app as the children of <HtmlPanel>.
import { Canvas, useFrame } from '@react-three/fiber';
import { HtmlPanel } from '../../../src/react/index.js';
import { createRoot } from 'react-dom/client';
import { Frame } from './mount.jsx';

const Draw = () => useFrame(({ gl, scene, camera }) => window.watched && gl.render(scene, camera), 1);

export default (app, { width, height, x, y }) =>
  new Promise((resolve) => {
    const onPanel = (panel) => void (panel && (window.view = panel.view).ready.then(() => resolve(app)));
    createRoot(document.body.appendChild(document.createElement('div'))).render(
      <Canvas
        style={{ position: 'absolute', left: x, top: y, width, height }}
        gl={{ antialias: false }}
        camera={{ fov: 90, near: 0.01, position: [0, 0, height / 2000] }}
      >
        <HtmlPanel width={width} height={height} deviceScale={1} ref={onPanel} onError={reportError}>
          <Frame App={app.App} />
        </HtmlPanel>
        <Draw />
      </Canvas>,
    );
  });
