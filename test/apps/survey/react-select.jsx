import Select from 'react-select';

export const stages = ['children'];
export const state = {};
const OPTIONS = ['Albatross', 'Barracuda', 'Condor', 'Corsair'].map((label) => ({ label, value: label }));
export const App = () => (
  <div style={{ width: 300, paddingTop: 380 }}>
    <Select
      options={OPTIONS}
      menuPlacement="auto"
      menuPosition="fixed"
      menuPortalTarget={document.body}
      classNamePrefix="s"
      onChange={({ value }) => (state.ship = value)}
    />
  </div>
);
export const steps = [['click', '.s__control'], ['look'], ['type', 'co'], ['click', '.s__option|Corsair']];
export const done = (s) => s.ship === 'Corsair';
