import {
  Button,
  ListBox,
  ListBoxItem,
  Popover,
  Select,
  SelectValue,
  Slider,
  SliderThumb,
  SliderTrack,
} from 'react-aria-components';

export const stages = ['page', 'children', 'element'];
export const state = {};
const CSS = `*{outline:0}[data-focus-visible]{outline:3px solid red}.react-aria-Popover{background:#dde;padding:8px}[data-focused]{background:#9bf}
  .react-aria-SliderTrack{width:300px;height:20px;margin:20px 0 340px;background:#ccd}.react-aria-SliderThumb{top:10px;width:20px;height:20px;background:#46f}`;
export const App = () => (
  <>
    <style>{CSS}</style>
    <Slider aria-label="Power" step={10} onChange={(power) => (state.power = power)}>
      <SliderTrack>
        <SliderThumb />
      </SliderTrack>
    </Slider>
    <Select aria-label="Ship" onSelectionChange={(ship) => (state.ship = ship)}>
      <Button>
        <SelectValue />
      </Button>
      <Popover>
        <ListBox>
          {['Condor', 'Corsair', 'Kite'].map((id) => (
            <ListBoxItem key={id} id={id}>
              {id}
            </ListBoxItem>
          ))}
        </ListBox>
      </Popover>
    </Select>
  </>
);
export const steps = [
  ['drag', '.react-aria-SliderThumb', 150, 30],
  ['look'],
  ['press', 'Tab'],
  ['look'],
  ['click', 'button'],
  ['look'],
  ['click', '[role=option]|Corsair'],
];
export const done = (s) => +s.power === 50 && s.ship === 'Corsair';
