/** What wasm-bindgen makes of src/browser/mod.rs. */
declare const wasm_bindgen: {
  initSync(options: { module: WebAssembly.Module }): void;
  answer(request: Uint8Array, lost: string): string;
  warmUp(): void;
};
