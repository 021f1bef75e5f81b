//! Operations on symbols, with clingo's conventions and 64 bits. Nothing wraps.

use super::{Symbol, Symbols, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The operation has no value, as `1/0` or `a+1`. The instance is dropped.
    Undefined,
    Overflow,
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Minus,
    Complement,
    Absolute,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Xor,
    Or,
    And,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl BinaryOp {
    pub fn text(self) -> &'static str {
        ["^", "?", "&", "+", "-", "*", "/", "\\", "**"][self as usize]
    }
}

impl Relation {
    /// Whether it holds between two sides that compare so.
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Relation::Less => order.is_lt(),
            Relation::AtMost => order.is_le(),
            Relation::Equal => order.is_eq(),
            Relation::Unequal => order.is_ne(),
            Relation::AtLeast => order.is_ge(),
            Relation::Greater => order.is_gt(),
        }
    }

    pub fn text(self) -> &'static str {
        ["<", "<=", "=", "!=", ">=", ">"][self as usize]
    }

    /// The relation with its sides swapped.
    pub fn mirrored(self) -> Relation {
        match self {
            Relation::Less => Relation::Greater,
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Greater => Relation::Less,
            symmetric => symmetric,
        }
    }

    pub fn negated(self) -> Relation {
        match self {
            Relation::Less => Relation::AtLeast,
            Relation::AtMost => Relation::Greater,
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::AtLeast => Relation::Less,
            Relation::Greater => Relation::AtMost,
        }
    }
}

fn power(base: i64, exponent: i64) -> Result<i64, Fault> {
    match base {
        0 if exponent < 0 => Err(Fault::Undefined),
        _ if exponent < 0 => Ok(0),
        -1..=1 if exponent > 0 => Ok(if exponent % 2 == 0 { base * base } else { base }),
        _ => u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent)).ok_or(Fault::Overflow),
    }
}

impl Symbols {
    #[inline]
    pub fn relates(&self, a: Symbol, relation: Relation, b: Symbol) -> bool {
        match relation {
            Relation::Equal => a == b,
            Relation::Unequal => a != b,
            _ => relation.holds(self.compare(a, b)),
        }
    }

    pub fn unary(&mut self, op: UnaryOp, operand: Symbol) -> Result<Symbol, Fault> {
        let value = match (op, self.value(operand)) {
            (UnaryOp::Minus, Value::Integer(value)) => value.checked_neg(),
            (UnaryOp::Absolute, Value::Integer(value)) => value.checked_abs(),
            (UnaryOp::Complement, Value::Integer(value)) => Some(!value),
            (UnaryOp::Minus, Value::Function { name, negated, args }) => {
                let args = args.to_vec();
                return Ok(self.function(name, !negated, &args));
            }
            _ => return Err(Fault::Undefined),
        };
        Ok(self.integer(value.ok_or(Fault::Overflow)?))
    }

    #[inline]
    pub fn binary(&mut self, op: BinaryOp, left: Symbol, right: Symbol) -> Result<Symbol, Fault> {
        let (a, b) = self.as_integer(left).zip(self.as_integer(right)).ok_or(Fault::Undefined)?;
        let value = match op {
            BinaryOp::Xor => Some(a ^ b),
            BinaryOp::Or => Some(a | b),
            BinaryOp::And => Some(a & b),
            BinaryOp::Add => a.checked_add(b),
            BinaryOp::Subtract => a.checked_sub(b),
            BinaryOp::Multiply => a.checked_mul(b),
            BinaryOp::Divide | BinaryOp::Remainder if b == 0 => return Err(Fault::Undefined),
            BinaryOp::Divide => a.checked_div(b),
            BinaryOp::Remainder => Some(a.wrapping_rem(b)),
            BinaryOp::Power => Some(power(a, b)?),
        };
        Ok(self.integer(value.ok_or(Fault::Overflow)?))
    }
}
