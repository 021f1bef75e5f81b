//! Working through a symbol from its leaves to its root, without recursion.

use super::{Symbol, Symbols, Value};

impl Symbols {
    /// The symbol and all that it is made of, each after its arguments and with their number.
    fn postfix(&self, root: Symbol) -> Vec<(Symbol, usize)> {
        let mut order = Vec::new();
        let mut waiting = vec![root];
        while let Some(symbol) = waiting.pop() {
            let args = if let Value::Function { args, .. } = self.value(symbol) { args } else { &[] };
            order.push((symbol, args.len()));
            waiting.extend(args);
        }
        order.reverse();
        order
    }

    /// Computes a value for a symbol from the values of its arguments.
    pub fn fold<T>(&self, root: Symbol, mut combine: impl FnMut(Symbol, Vec<T>) -> T) -> T {
        let mut stack = Vec::new();
        for (symbol, arity) in self.postfix(root) {
            let args = stack.split_off(stack.len() - arity);
            stack.push(combine(symbol, args));
        }
        stack.pop().expect("there is a root")
    }

    /// The same, for work that makes symbols or may fail.
    pub fn try_fold<T, E>(
        &mut self,
        root: Symbol,
        mut combine: impl FnMut(&mut Symbols, Symbol, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack = Vec::new();
        for (symbol, arity) in self.postfix(root) {
            let args = stack.split_off(stack.len() - arity);
            stack.push(combine(self, symbol, args)?);
        }
        Ok(stack.pop().expect("there is a root"))
    }
}
