import Quill from 'quill';
import 'quill/dist/quill.snow.css';

export const stages = ['page', 'element'];
export const state = {};
export function mount(root) {
  const quill = new Quill(root.appendChild(Object.assign(document.createElement('div'), { style: 'height:300px' })), {
    theme: 'snow',
  });
  quill.on('text-change', () => (state.html = quill.root.innerHTML));
}
export const steps = [
  ['click', '.ql-editor'],
  ['type', 'Captain log\nAll quiet'],
  ['dblclick', ['.ql-editor p', 0.03]],
  ['click', '.ql-bold'],
  ['look'],
  ['click', '.ql-editor p:last-child'],
  ['click', '.ql-list'],
  ['click', '.ql-picker-label'],
];
export const done = (s) => s.html.includes('<strong>Captain</strong>') && s.html.includes('<li');
