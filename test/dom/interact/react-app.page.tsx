import { useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

function App() {
  const [name, setName] = useState('');
  const [agree, setAgree] = useState(false);
  const [level, setLevel] = useState('50');
  const [kind, setKind] = useState('a');
  const [count, setCount] = useState(0);
  return (
    <>
      <input id="name" value={name} onChange={(event) => setName(event.target.value.toLowerCase())} />
      <input id="agree" type="checkbox" checked={agree} onChange={(event) => setAgree(event.target.checked)} />
      <input id="level" type="range" value={level} onChange={(event) => setLevel(event.target.value)} />
      <select value={kind} onChange={(event) => setKind(event.target.value)}>
        <option>a</option>
        <option>b</option>
      </select>
      <button id="count" onClick={() => setCount(count + 1)}>
        Count
      </button>
      <output>{[name.toUpperCase(), agree, level, kind, count].join(' ')}</output>
    </>
  );
}

flushSync(() => createRoot(document.getElementById('app')!).render(<App />));
