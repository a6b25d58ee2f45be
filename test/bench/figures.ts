export const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const figure = (value: number) => value.toFixed(value < 20 ? 1 : 0);
export const markdown = ([head, ...rows]: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
