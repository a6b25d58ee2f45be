import { advance, Canvas } from '@react-three/fiber';
import { createContext, createRef, StrictMode, useContext, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { HtmlPanel } from '../../src/react/index.js';

export { click, colorAt, until } from '../dom/host/helpers.page.js';

const Theme = createContext('none');
const Player = createContext('nobody');

export const panel = createRef<any>();
export const state = { mounted: 0, messages: [] as unknown[] };

function Counter() {
  const [count, setCount] = useState(0);
  const [name, setName] = useState('');
  useEffect(() => {
    state.mounted++;
    return () => void state.mounted--;
  }, []);
  return (
    <div className="card" style={{ background: useContext(Theme) }}>
      <button onClick={() => setCount(count + 1)} style={{ width: 100, height: 50 }}>
        {useContext(Player)} {count}
      </button>
      <input size={3} value={name} onChange={(event) => setName(event.target.value.toUpperCase())} />
    </div>
  );
}

const root = createRoot(document.body.appendChild(document.createElement('div')));

export const step = () => advance(performance.now());

export function render({ theme = 'red', width = 200, shown = true, html = undefined as string | undefined }) {
  root.render(
    <StrictMode>
      <style>{'.card { height: 100% }'}</style>
      <Theme value={theme}>
        <Canvas frameloop="never" orthographic camera={{ zoom: 1000 }} style={{ width: 200, height: 100 }}>
          <StrictMode>
            <Player value="Ada">
              {shown && (
                <HtmlPanel
                  ref={panel}
                  width={width}
                  height={100}
                  deviceScale={1}
                  position-z={-1}
                  html={html}
                  onMessage={(data) => state.messages.push(data)}
                >
                  <Counter />
                </HtmlPanel>
              )}
            </Player>
          </StrictMode>
        </Canvas>
      </Theme>
    </StrictMode>,
  );
}
