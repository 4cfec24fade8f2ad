// A widget's life: set up once for its element, updated when its data changes, ended when it goes.

/**
 * What Streamlit passes, again on the same element whenever the data or the theme changes.
 * @typedef {object} Component
 * @property {ShadowRoot & { widget?: Running }} parentElement
 * @property {Uint8Array} data JSON, as `mount_module` encodes it
 * @property {(name: string, value: unknown) => void} setStateValue
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

/**
 * @typedef {object} Host
 * @property {ShadowRoot} root holds the widget's HTML
 * @property {(name: string, value: unknown) => void} send gives Python a value, and reruns the page
 * @property {(name: string, value: unknown) => void} trigger likewise, for that one run only
 * @property {AbortSignal} signal aborts when the widget ends; give it to every listener
 */

/**
 * Kept on the element, where the modules of a newer version find it in a tab that stayed open.
 * @typedef {object} Running
 * @property {unknown} setUp
 * @property {AbortController} ending
 * @property {(component: Component) => void} receive
 */

/**
 * Makes the default export of a widget's entry module.
 * @template Data
 * @param {(host: Host) => (data: Data) => void} setUp returns what to do with new data
 * @returns {(component: Component) => () => void}
 */
export function widget(setUp) {
  return (component) => {
    const root = component.parentElement;
    if (root.isConnected) {
      if (root.widget?.setUp !== setUp || root.widget.ending.signal.aborted) {
        root.widget?.ending.abort();
        root.widget = start(setUp, component);
      }
      root.widget.receive(component);
    }
    // Streamlit also calls this when newer data overtakes a call, and then the widget must go on.
    return () => {
      if (!root.isConnected) root.widget?.ending.abort();
    };
  };
}

/**
 * @template Data
 * @param {(host: Host) => (data: Data) => void} setUp
 * @param {Component} latest
 * @returns {Running}
 */
function start(setUp, latest) {
  const ending = new AbortController();
  const update = setUp({
    root: latest.parentElement,
    send: (name, value) => latest.setStateValue(name, value),
    trigger: (name, value) => latest.setTriggerValue(name, value),
    signal: ending.signal,
  });
  let shown = "";
  return {
    setUp,
    ending,
    receive(component) {
      latest = component;
      const text = new TextDecoder().decode(component.data);
      if (text === shown) return;
      shown = text;
      update(JSON.parse(text));
    },
  };
}
