import { javascript } from '@codemirror/lang-javascript';
import { forceParsing } from '@codemirror/language';
import { EditorView, basicSetup } from 'codemirror';

export const stages = ['page', 'element'];
export const state = {};
export const mount = (parent) =>
  new EditorView({
    parent,
    doc: 'const speed = 12;\nfunction thrust() {\n  return speed * 2;\n}\n',
    extensions: [
      basicSetup,
      javascript(),
      EditorView.theme({ '.cm-cursorLayer': { animation: 'none !important' } }),
      // The parser gives up after some ms, and completions would then depend on the machine's speed.
      EditorView.updateListener.of(
        ({ docChanged, view }) => docChanged && forceParsing(view, view.state.doc.length, 1e6),
      ),
      EditorView.updateListener.of((update) => (state.text = update.state.doc.toString())),
    ],
  });
export const steps = [
  ['dblclick', '.cm-line span|12'],
  ['look'],
  ['type', '99'],
  ['click', '.cm-line:last-child'],
  ['type', 'thru'],
  ['look'],
  ['press', 'Enter'],
  ['type', '(1'],
  ['drag', ['.cm-line', 0.01], 100, 36],
];
export const done = (s) => s.text.includes('= 99;') && s.text.endsWith('thrust(1)');
