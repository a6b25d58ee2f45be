import { useState } from 'react';
import DatePicker from 'react-datepicker';
import 'react-datepicker/dist/react-datepicker.css';

export const stages = ['children'];
export const state = {};
export function App() {
  const [date, setDate] = useState(new Date(2020, 4, 1));
  state.day = date.getDate();
  return <DatePicker selected={date} onChange={setDate} portalId="calendar" />;
}
export const steps = [
  ['click', 'input'],
  ['look'],
  ['click', '.react-datepicker__day--015'],
  ['click', 'input'],
  ['click', [500, 400]],
];
export const done = (s) => s.day === 15;
