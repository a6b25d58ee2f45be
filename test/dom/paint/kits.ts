/** Pages from further UI kits on npm, all under the MIT licence. They are viewed at 1024x768, and never committed. */
export const KIT_PAGES = [
  { package: 'admin-lte', version: '3.2.0', path: 'index3.html' },
  { package: 'admin-lte', version: '3.2.0', path: 'pages/UI/ribbons.html' },
  { package: 'admin-lte', version: '3.2.0', path: 'pages/forms/advanced.html' },
  { package: 'gentelella', version: '1.4.0', path: 'production/form.html' },
  { package: 'startbootstrap-agency', version: '7.0.12', path: 'dist/index.html' },
  { package: 'xp.css', version: '0.3.0', path: 'dist/index.html' },
];
