#[global_allocator]
static ALLOCATOR: sseq::cli::Allocator = sseq::cli::Allocator;

fn main() {
    sseq::cli::main()
}
