// Runs in the Web Worker, after the script that wasm-bindgen writes.

/**
 * Called from src/browser/mod.rs.
 * @param {number} [task]
 */
const tellTask = (task) => postMessage({ task });

// An exception reaches the page as an error event.
addEventListener("message", ({ data: { module, request, lost } }) => {
  wasm_bindgen.initSync({ module });
  if (request === undefined) wasm_bindgen.warmUp();
  else postMessage({ answer: wasm_bindgen.answer(new Uint8Array(request), JSON.stringify(lost)) });
});
