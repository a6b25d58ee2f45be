import { Editor } from '@tiptap/core';
import StarterKit from '@tiptap/starter-kit';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  root.innerHTML = '<button>Bold</button><div></div>';
  const editor = new Editor({
    element: root.lastChild,
    extensions: [StarterKit],
    content: '<p>Captain</p>',
    onUpdate: () => (state.html = editor.getHTML()),
  });
  root.firstChild.onclick = () => editor.chain().focus().toggleBold().run();
}
export const steps = [
  ['click', 'p'],
  ['type', ' log\nQuiet'],
  ['dblclick', ['p', 0.03]],
  ['click', 'button'],
];
export const done = (s) => s.html === '<p><strong>Captain</strong> log</p><p>Quiet</p>';
