import 'bootstrap/dist/css/bootstrap.css';
import { useState } from 'react';
import { Dropdown, DropdownButton, Modal } from 'react-bootstrap';

export const stages = ['children'];
export const state = {};
export function App() {
  const [open, setOpen] = useState(false);
  state.open = open;
  return (
    <>
      <DropdownButton title="Ship">
        <Dropdown.Item as="button" onClick={() => setOpen((state.asked = true))}>
          Scrap
        </Dropdown.Item>
      </DropdownButton>
      <Modal show={open} onHide={() => setOpen(false)}>
        <Modal.Body>It cannot be undone.</Modal.Body>
      </Modal>
    </>
  );
}
export const steps = [
  ['click', '.btn'],
  ['click', [400, 400]],
  ['look'],
  ['click', '.btn'],
  ['click', '.dropdown-item'],
  ['look'],
  ['press', 'Escape'],
];
export const done = (s) => s.asked && !s.open;
