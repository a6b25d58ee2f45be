import { Bar, BarChart, ResponsiveContainer, Tooltip, XAxis } from 'recharts';

export const stages = ['children'];
export const state = {};
const DATA = [5, 9, 7].map((ore, day) => ({ day, ore }));
export const App = () => (
  <ResponsiveContainer height={300}>
    <BarChart data={DATA} accessibilityLayer={false}>
      <XAxis dataKey="day" />
      <Tooltip />
      <Bar dataKey="ore" fill="#46f" onClick={(_, bar) => (state.bar = bar)} />
    </BarChart>
  </ResponsiveContainer>
);
export const steps = [['click', [320, 200]]];
export const done = (s) => s.bar === 1;
