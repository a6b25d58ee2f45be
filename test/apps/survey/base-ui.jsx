import { Select } from '@base-ui/react/select';
import { Slider } from '@base-ui/react/slider';

export const stages = ['children'];
export const state = {};
export const App = () => (
  <>
    <Slider.Root step={10} defaultValue={0} onValueChange={(power) => (state.power = power)}>
      <Slider.Control style={{ width: 300, margin: '20px 0 360px' }}>
        <Slider.Track style={{ height: 20, background: '#ccd' }}>
          <Slider.Thumb id="thumb" style={{ width: 20, height: 20, background: '#46f' }} />
        </Slider.Track>
      </Slider.Control>
    </Slider.Root>
    <Select.Root defaultValue="Condor" onValueChange={(ship) => (state.ship = ship)}>
      <Select.Trigger>
        <Select.Value />
      </Select.Trigger>
      <Select.Portal>
        <Select.Positioner alignItemWithTrigger={false}>
          <Select.Popup style={{ background: '#dde' }}>
            {['Condor', 'Corsair', 'Kite'].map((ship) => (
              <Select.Item key={ship} value={ship} style={{ padding: 8 }}>
                {ship}
              </Select.Item>
            ))}
          </Select.Popup>
        </Select.Positioner>
      </Select.Portal>
    </Select.Root>
  </>
);
export const steps = [['drag', '#thumb', 150, 0], ['click', 'button'], ['look'], ['click', '[role=option]|Kite']];
export const done = (s) => s.power === 50 && s.ship === 'Kite';
