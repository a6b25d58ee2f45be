import { Dialog, DialogPanel, Menu, MenuButton, MenuItem, MenuItems } from '@headlessui/react';
import { useState } from 'react';

export const stages = ['children'];
export const state = {};
const BOX = { background: '#dde', padding: 10 };
export function App() {
  const [open, setOpen] = useState(false);
  state.open = open;
  return (
    <div style={{ marginTop: 400 }}>
      <Menu>
        <MenuButton>Ship</MenuButton>
        <MenuItems anchor="bottom start" style={BOX}>
          {['Rename', 'Scrap'].map((name) => (
            <MenuItem key={name} as="p" onClick={() => ((state.item = name), setOpen(true))}>
              {name}
            </MenuItem>
          ))}
        </MenuItems>
      </Menu>
      <Dialog open={open} onClose={setOpen}>
        <DialogPanel style={{ ...BOX, position: 'fixed', inset: '30%' }}>
          <input autoFocus onChange={(e) => (state.name = e.target.value)} />
        </DialogPanel>
      </Dialog>
    </div>
  );
}
export const steps = [
  ['click', 'button'],
  ['look'],
  ['click', 'p|Rename'],
  ['click', 'input'],
  ['type', 'Io'],
  ['look'],
  ['click', [20, 20]],
];
export const done = (s) => s.item === 'Rename' && s.name === 'Io' && !s.open;
