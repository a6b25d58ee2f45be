/** Native controls and scrollbars look different in each browser, and no feature test tells how. */

export const isChromium = (): boolean => /Chrome\//.test(navigator.userAgent);

export const isFirefox = (): boolean => /Firefox\//.test(navigator.userAgent);
