// What the worker uses of the script that wasm-bindgen makes.

export default function start(from: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
export function answer(action: string, body: Uint8Array): string;
