//! `bindings MODULE FOLDER` writes the JavaScript and the types with which a page loads a WebAssembly module.

fn main() -> anyhow::Result<()> {
    let [_, module, folder] = &Vec::from_iter(std::env::args())[..] else {
        anyhow::bail!("usage: bindings MODULE FOLDER")
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(module).out_name("sseq").web(true)?.typescript(true).remove_name_section(true).generate(folder)
}
