import { DropdownMenu as Menu, Slider, Tooltip } from 'radix-ui';

const CSS = `.pop{background:#223;color:#fff;padding:6px;border-radius:6px}.pop>div{padding:6px 20px;outline:0}[data-highlighted]{background:#46f}
  .slider{position:relative;display:flex;align-items:center;width:300px;height:20px;margin:30px 0;background:#ccd}
  .thumb{display:block;width:20px;height:20px;border-radius:50%;background:#46f}`;
export const stages = ['page', 'children'];
export const state = {};
export const App = ({ container }) => (
  <Tooltip.Provider delayDuration={100}>
    <style>{CSS}</style>
    <Menu.Root onOpenChange={(open) => (state.open = open)}>
      <Menu.Trigger>Tools</Menu.Trigger>
      <Menu.Portal container={container}>
        <Menu.Content className="pop">
          {['Move', 'Rotate', 'Scale'].map((tool) => (
            <Menu.Item key={tool} onSelect={() => (state.tool = tool)}>
              {tool}
            </Menu.Item>
          ))}
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
    <Slider.Root className="slider" defaultValue={[10]} step={10} onValueChange={([value]) => (state.size = value)}>
      <Slider.Thumb className="thumb" />
    </Slider.Root>
    <Tooltip.Root onOpenChange={(open) => (state.tip = open)}>
      <Tooltip.Trigger>Help</Tooltip.Trigger>
      <Tooltip.Portal container={container}>
        <Tooltip.Content className="pop" side="right">
          Pick a tool
          <Tooltip.Arrow />
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  </Tooltip.Provider>
);
export const steps = [
  ['click', 'button|Tools'],
  ['press', 'ArrowDown'],
  ['press', 'ArrowDown'],
  ['look'],
  ['press', 'Enter'],
  ['click', 'button|Tools'],
  ['click', [500, 400]],
  ['drag', '.thumb', 175, 40],
  ['move', 'button|Help'],
  ['look'],
  ['move', [300, 300]],
  ['move', [500, 400]],
];
export const done = (s) => s.tool === 'Rotate' && !s.open && s.size === 70 && s.tip === false;
