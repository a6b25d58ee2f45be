/** Loads an SVG file of this origin, or gives null. Unlike `DOMParser`, a request may parse under Trusted Types. */
export function loadSVGFile(url: string): Promise<Document | null> {
  if (new URL(url).origin !== location.origin) return Promise.resolve(null);
  const request = new XMLHttpRequest();
  request.open('GET', url);
  request.responseType = 'document';
  request.overrideMimeType('image/svg+xml');
  request.send();
  return new Promise((done) => (request.onloadend = () => done(request.status < 400 ? request.responseXML : null)));
}
