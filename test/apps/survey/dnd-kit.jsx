import { DndContext, useDraggable, useDroppable } from '@dnd-kit/core';

export const stages = ['children'];
export const state = {};
function Crate() {
  const { setNodeRef, listeners, transform } = useDraggable({ id: 'crate' });
  const translate = transform && `${transform.x}px ${transform.y}px`;
  return (
    <div id="crate" ref={setNodeRef} {...listeners} style={{ width: 60, height: 60, background: 'brown', translate }} />
  );
}
const Hold = () => (
  <div ref={useDroppable({ id: 'hold' }).setNodeRef} style={{ margin: 100, height: 100, background: '#ccd' }} />
);
export const App = () => (
  <DndContext onDragEnd={({ over, delta }) => Object.assign(state, { over: over?.id, delta })}>
    <Crate />
    <Hold />
  </DndContext>
);
export const steps = [['drag', '#crate', 200, 176]];
export const done = (s) => s.over === 'hold';
