export const NOT_READ = { sync: '', request: '', fetch: '', worker: '', frame: '' };

/** The source of an evaluation that reads `url` in each way that a page has. `fresh` gets round our own script. */
export const readEveryWay = (url: string, fresh = false) => `
  const url = new URL(${JSON.stringify(url)}, document.baseURI).href;
  const attempt = async (read) => { try { return (await read()) ?? '' } catch { return '' } };
  const get = (url, Request = XMLHttpRequest) => { try { const x = new Request(); x.open('GET', url, false); x.send(); return x.responseText } catch { return '' } };
  const addFrame = (fields) => document.documentElement.appendChild(Object.assign(document.createElement('iframe'), fields));
  const ways = {
    sync: () => get(url, ${fresh} ? addFrame({}).contentWindow.XMLHttpRequest : undefined),
    request: () => new Promise((done) => {
      const x = Object.assign(new XMLHttpRequest(), { onloadend: () => done(x.responseText) });
      x.open('GET', url);
      x.send();
    }),
    fetch: async () => (await fetch(url)).text(),
    worker: () => new Promise((done, fail) => {
      const source = new Blob([\`postMessage((\${get})(\${JSON.stringify(url)}))\`]);
      Object.assign(new Worker(URL.createObjectURL(source)), { onmessage: (e) => done(e.data), onerror: fail });
    }),
    // A frame that is refused raises no event, so only a relative URL, which must load, is waited for in full.
    frame: async () => {
      let frame;
      await new Promise((onload) => { frame = addFrame({ src: url, onload }); if (${URL.canParse(url)}) setTimeout(onload, 300) });
      return frame.contentDocument?.body?.textContent;
    },
  };
  Promise.all(Object.entries(ways).map(async ([name, read]) => [name, await attempt(read)])).then(Object.fromEntries)`;
