import { createApp } from 'vue/dist/vue.esm-browser.prod.js';

createApp({
  data: () => ({ name: '', agree: false, level: 50, kind: 'a', count: 0 }),
  template: `<input id="name" v-model="name"><input id="agree" type="checkbox" v-model="agree">
    <input id="level" type="range" v-model="level"><select v-model="kind"><option>a</option><option>b</option></select>
    <button id="count" @click="count++">Count</button>
    <output>{{ [name.toUpperCase(), agree, level, kind, count].join(' ') }}</output>`,
}).mount('#app');
