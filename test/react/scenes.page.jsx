// Scenes as people write them. `show` mounts one, and `heard` notes what its handlers hear.
import { Hud, OrbitControls, OrthographicCamera, PerspectiveCamera, View } from '@react-three/drei';
import { Canvas, useFrame, useThree } from '@react-three/fiber';
import { createContext, lazy, Suspense, useContext, useEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { HtmlPanel, HtmlTexture } from '../../src/react/index.js';

const heard = [];
const note = (text) => () => heard.push(text);
const probe = { frames: 0 };
const Colours = createContext([]);
const BUTTON = { margin: 30, width: 44, height: 44, border: 0 };

function Toggle({ style }) {
  const [on, setOn] = useState(false);
  return <button style={{ ...BUTTON, ...style, background: useContext(Colours)[+on] }} onClick={() => setOn(!on)} />;
}

function Probe() {
  probe.camera = useThree((state) => state.camera);
  useFrame(() => probe.frames++);
}

const Stage = ({ children, ...props }) => (
  <Canvas flat gl={{ antialias: false }} camera={{ position: [0, 0, 0.55], fov: 50 }} {...props}>
    {children}
    <Probe />
  </Canvas>
);
const Card = ({ children = <Toggle />, ...props }) => (
  <HtmlPanel width={400} height={300} background="#00f" ref={(panel) => void (probe.panel = panel)} {...props}>
    {children}
  </HtmlPanel>
);

function LateModel() {
  const [Model, setModel] = useState(null);
  probe.load = () =>
    setModel(lazy(() => new Promise((resolve) => (probe.arrive = () => resolve({ default: () => null })))));
  return Model && <Model />;
}

/** Opens a portal, whose effect notes the window's width. */
function Opener({ id, onOpen, children }) {
  const [open, setOpen] = useState(false);
  probe[id] = setOpen;
  useEffect(() => void (open && heard.push(`${id} ${innerWidth}`)), [open, id]);
  return (
    open &&
    createPortal(
      <div id={id} style={{ position: 'fixed', right: 0, top: 0 }} onClick={onOpen}>
        {children}
      </div>,
      document.body,
    )
  );
}

const SCENES = {
  demand: (
    <Stage frameloop="demand">
      <Card>
        <Toggle style={{ transition: 'background 200ms' }} />
      </Card>
    </Stage>
  ),
  eventSource: (
    <Stage eventSource={document.body} eventPrefix="client">
      <Card />
    </Stage>
  ),
  pointerProps: (
    <Stage onPointerMissed={note('missed')}>
      <Card onPointerOver={note('over')} onPointerDown={note('down')} onClick={note('click')} />
      <mesh position-z={-1} onClick={note('behind')}>
        <planeGeometry args={[5, 5]} />
      </mesh>
    </Stage>
  ),
  suspense: (
    <Stage>
      <Suspense>
        <Card />
        <LateModel />
      </Suspense>
    </Stage>
  ),
  views: (
    <>
      <View style={{ position: 'absolute', left: 120, top: 80, width: 200, height: 150 }}>
        <PerspectiveCamera makeDefault position={[0, 0, 0.5]} />
        <Card />
      </View>
      <View style={{ position: 'absolute', left: 0, top: 0, width: 100, height: 100 }} />
      <Stage eventSource={document.body}>
        <View.Port />
      </Stage>
    </>
  ),
  hud: (
    <Stage>
      <Hud>
        <OrthographicCamera makeDefault zoom={500} position={[0.05, 0, 1]} />
        <Card />
      </Hud>
    </Stage>
  ),
  controls: (
    <Stage>
      <OrbitControls enableDamping={false} />
      <Card />
    </Stage>
  ),
  texture: (
    <Stage>
      <mesh rotation-y={0.3}>
        <planeGeometry args={[0.4, 0.3]} />
        <meshBasicMaterial>
          <HtmlTexture attach="map" width={400} height={300}>
            <Toggle />
          </HtmlTexture>
        </meshBasicMaterial>
      </mesh>
    </Stage>
  ),
  portals: (
    <>
      <Opener id="host" />
      <Stage>
        <Card>
          <Opener id="inner">
            <Toggle />
          </Opener>
        </Card>
      </Stage>
    </>
  ),
};

function show(name) {
  const box = document.body.appendChild(document.createElement('div'));
  box.style.cssText = 'position:relative;width:320px;height:240px';
  createRoot(box).render(<Colours.Provider value={['#f00', '#0f0']}>{SCENES[name]}</Colours.Provider>);
}

Object.assign(window, { show, heard, probe });
