import L from 'leaflet';
import 'leaflet/dist/leaflet.css';

export const stages = ['element'];
export const state = {};
export function mount(root) {
  const map = L.map(root.appendChild(Object.assign(document.createElement('div'), { style: 'height:400px' })), {
    attributionControl: false,
  }).setView([0, 0], 5);
  L.circle([0, 0], 200_000).bindPopup('Dock 7').addTo(map);
  map.on('moveend', () => Object.assign(state, { east: Math.round(map.getCenter().lng), zoom: map.getZoom() }));
}
export const steps = [
  ['drag', [200, 300], 96, 0],
  ['click', '.leaflet-control-zoom-in'],
  ['click', '.leaflet-interactive'],
];
export const done = (s) => s.east < 0 && s.zoom === 6;
