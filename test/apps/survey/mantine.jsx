import { Button, MantineProvider, Modal, Select, Slider } from '@mantine/core';
import '@mantine/core/styles.css';
import { useState } from 'react';

export const stages = ['children'];
export const state = {};
export function App() {
  const [open, setOpen] = useState(false);
  state.open = open;
  return (
    <MantineProvider>
      <Select data={['Condor', 'Kite']} onChange={(ship) => (state.ship = ship)} />
      <Slider my={40} w={300} step={10} onChange={(power) => (state.power = power)} />
      <Button onClick={() => setOpen(true)}>Launch</Button>
      <Modal centered opened={open} onClose={() => setOpen(false)} title="Sure?">
        It cannot be undone.
      </Modal>
    </MantineProvider>
  );
}
export const steps = [
  ['click', 'input'],
  ['look'],
  ['click', '[role=option]|Kite'],
  ['drag', '[role=slider]', 145, 0],
  ['click', 'button|Launch'],
  ['look'],
  ['press', 'Escape'],
];
export const done = (s) => s.ship === 'Kite' && s.power === 50 && !s.open;
