import { Autocomplete, MenuItem, Select, Stack, TextField } from '@mui/material';

const SHIPS = ['Albatross', 'Barracuda', 'Condor', 'Corsair'];
export const stages = ['page', 'children'];
export const state = {};
export const App = ({ container }) => (
  <Stack spacing={3} sx={{ width: 300 }}>
    <Select defaultValue="Albatross" MenuProps={{ container }} onChange={(e) => (state.ship = e.target.value)}>
      {SHIPS.map((ship) => (
        <MenuItem key={ship} value={ship}>
          {ship}
        </MenuItem>
      ))}
    </Select>
    <Autocomplete
      options={SHIPS}
      slotProps={{ popper: { container } }}
      onChange={(_, ship) => (state.escort = ship)}
      renderInput={(props) => <TextField {...props} label="Escort" />}
    />
  </Stack>
);
export const steps = [
  ['click', '.MuiSelect-select'],
  ['look'],
  ['click', 'li|Condor'],
  ['click', '.MuiAutocomplete-input'],
  ['type', 'co'],
  ['look'],
  ['press', 'ArrowDown'],
  ['press', 'ArrowDown'],
  ['press', 'Enter'],
];
export const done = (s) => s.ship === 'Condor' && s.escort === 'Corsair';
