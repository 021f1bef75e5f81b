//! Symbols as the text that reads back to them.

use super::{Name, Symbol, Symbols, Value};

impl Symbols {
    pub fn show(&self, symbol: Symbol) -> String {
        let mut text = String::new();
        self.print(symbol, &mut text);
        text
    }

    pub fn print(&self, symbol: Symbol, out: &mut String) {
        self.print_value(self.value(symbol), out);
    }

    pub fn print_value<'a>(&'a self, mut value: Value<'a>, out: &mut String) {
        // The arguments still to print at the current depth, what closes them, and the same for the depths above.
        let mut open: Option<(&[Symbol], &str)> = None;
        let mut outer = Vec::new();
        loop {
            let mut needs_comma = true;
            match value {
                Value::Infimum => out.push_str("#inf"),
                Value::Supremum => out.push_str("#sup"),
                Value::Integer(digit @ 0..10) => out.push(char::from(b'0' + digit as u8)),
                Value::Integer(value) => out.push_str(itoa::Buffer::new().format(value)),
                Value::Text(name) => print_quoted(self.names.text(name), out),
                Value::Function { name, negated, args } => {
                    if negated {
                        out.push('-');
                    }
                    out.push_str(self.names.text(name));
                    if name == Name::EMPTY || !args.is_empty() {
                        out.push('(');
                        outer.extend(
                            open.replace((args, if name == Name::EMPTY && args.len() == 1 { ",)" } else { ")" })),
                        );
                        needs_comma = false;
                    }
                }
            }
            value = loop {
                match open {
                    None => return,
                    Some(([], close)) => {
                        out.push_str(close);
                        open = outer.pop();
                        needs_comma = true;
                    }
                    Some(([next, rest @ ..], close)) => {
                        if needs_comma {
                            out.push(',');
                        }
                        open = Some((rest, close));
                        break self.value(*next);
                    }
                }
            };
        }
    }
}

pub(super) fn print_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            _ => out.push(character),
        }
    }
    out.push('"');
}
