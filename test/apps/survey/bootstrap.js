import 'bootstrap';
import 'bootstrap/dist/css/bootstrap.css';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = `<div class="dropdown"><button class="btn btn-primary" data-bs-toggle="dropdown">Ship</button>
    <div class="dropdown-menu"><button class="dropdown-item" data-bs-toggle="modal" data-bs-target="#ask">Scrap</button></div></div>
    <div id="ask" class="modal fade" tabindex="-1"><div class="modal-dialog"><div class="modal-content p-3">It cannot be undone.</div></div></div>`;
  for (const type of ['shown', 'hidden']) document.addEventListener(`${type}.bs.modal`, () => (state[type] = true));
}
export const steps = [['click', '.btn'], ['look'], ['click', '.dropdown-item'], ['look'], ['press', 'Escape']];
export const done = (s) => s.shown && s.hidden;
