/** A button on a panel changes state that lives above the canvas. */
import { Canvas } from '@react-three/fiber';
import { HtmlPanel } from 'holopane/react';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';

function App() {
  const [background, setBackground] = useState('gold');
  return (
    <Canvas camera={{ position: [0, 0, 0.3] }} style={{ height: '100vh' }}>
      <HtmlPanel width={400} height={200} rotation-y={0.3} onError={(error) => console.error(error.message)}>
        <button style={{ width: '100%', height: 184, background }} onClick={() => setBackground('lime')} />
      </HtmlPanel>
    </Canvas>
  );
}

createRoot(document.body.appendChild(document.createElement('div'))).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
