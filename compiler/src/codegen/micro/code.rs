//! Instructions on 32-bit words, common to the processors.

/// A real register by its number, or from [`FIRST_VIRTUAL`] on a value that is assigned once.
pub type Register = u32;
pub const FIRST_VIRTUAL: Register = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Register(Register),
    Constant(i32),
}

/// Shifts are by a constant, from 1 to 31.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Multiply,
    /// The upper word of the unsigned product.
    MultiplyHigh,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    Equal,
    NotEqual,
    Less,
    NotLess,
    /// Unsigned.
    Below,
    NotBelow,
}

impl Condition {
    pub fn opposite(self) -> Condition {
        match self {
            Condition::Equal => Condition::NotEqual,
            Condition::NotEqual => Condition::Equal,
            Condition::Less => Condition::NotLess,
            Condition::NotLess => Condition::Less,
            Condition::Below => Condition::NotBelow,
            Condition::NotBelow => Condition::Below,
        }
    }
}

/// A left operand and a right one.
pub type Operands = (Register, Source);

#[derive(Clone, Copy, Debug)]
pub struct Test {
    pub condition: Condition,
    pub low: Operands,
    /// The upper words, in a comparison of 64 bits.
    pub high: Option<Operands>,
}

#[derive(Clone, Copy, Debug)]
pub struct Access {
    pub bytes: u32,
    pub base: Register,
    pub offset: i32,
}

#[derive(Clone, Debug)]
pub enum Callee {
    Named(String),
    /// Has no effect but its result.
    Pure(String),
    Indirect(Register),
}

/// Values, each with the real register that the calling convention wants it in.
pub type Passed = Vec<(Register, Register)>;

/// A result comes first. It may share a register with any operand.
#[derive(Clone, Debug)]
pub enum Instruction {
    Move(Register, Source),
    Address(Register, String),
    Binary(Register, Operator, Operands),
    /// The upper word of a 64-bit `Add` or `Subtract`, from the lower and the upper operands.
    Upper(Register, Operator, [Operands; 2]),
    Set(Register, Test),
    /// Fills the rest of the word with zeros.
    Load(Register, Access),
    Store(Register, Access),
    Call {
        callee: Callee,
        arguments: Passed,
        results: Passed,
    },
    /// Receives the function's parameters.
    Enter(Passed),

    // Each block ends with one of these.
    /// Gives values to the successor's parameters.
    Jump(Vec<Register>),
    /// To the first successor if the test holds. Neither has parameters or another predecessor.
    Branch(Test),
    Return(Passed),
    Trap,
}

/// What an instruction does with a value, and the real register that it must be in.
#[derive(Clone, Copy)]
pub enum Role {
    Read(Option<Register>),
    Written(Option<Register>),
}

impl Instruction {
    /// The virtual registers, apart from a jump's.
    pub fn registers(&mut self) -> Vec<(&mut Register, Role)> {
        let (mut written, mut read, mut operands) = (None, None, Vec::new());
        let (mut taken, mut given) = (None, None);
        match self {
            Instruction::Move(to, Source::Register(from)) => {
                (written, read) = (Some(to), Some(from))
            }
            Instruction::Move(to, _) | Instruction::Address(to, _) => written = Some(to),
            Instruction::Binary(to, _, pair) => (written, operands) = (Some(to), vec![pair]),
            Instruction::Upper(to, _, [low, high]) => {
                (written, operands) = (Some(to), vec![low, high])
            }
            Instruction::Set(to, test) => (written, operands) = (Some(to), test.operands()),
            Instruction::Branch(test) => operands = test.operands(),
            Instruction::Load(to, access) => (written, read) = (Some(to), Some(&mut access.base)),
            Instruction::Store(from, Access { base, .. }) => {
                let both = [from, base].into_iter().filter(|it| **it >= FIRST_VIRTUAL);
                return both.map(|it| (it, Role::Read(None))).collect();
            }
            Instruction::Call {
                callee,
                arguments,
                results,
            } => {
                (taken, given) = (Some(arguments), Some(results));
                if let Callee::Indirect(address) = callee {
                    read = Some(address);
                }
            }
            Instruction::Enter(parameters) => given = Some(parameters),
            Instruction::Return(results) => taken = Some(results),
            Instruction::Jump(_) | Instruction::Trap => {}
        }
        let mut all = Vec::from_iter(read.map(|it| (it, Role::Read(None))));
        for (left, right) in operands {
            all.push((left, Role::Read(None)));
            if let Source::Register(right) = right {
                all.push((right, Role::Read(None)));
            }
        }
        for (value, real) in taken.into_iter().flatten() {
            all.push((value, Role::Read(Some(*real))));
        }
        for (value, real) in given.into_iter().flatten() {
            all.push((value, Role::Written(Some(*real))));
        }
        all.extend(written.map(|it| (it, Role::Written(None))));
        all.retain(|(register, _)| **register >= FIRST_VIRTUAL);
        all
    }

    pub fn has_effect(&self) -> bool {
        use Instruction::*;
        match self {
            Move(..) | Address(..) | Binary(..) | Upper(..) | Set(..) | Load(..) => false,
            Call { callee, .. } => !matches!(callee, Callee::Pure(_)),
            Store(..) | Enter(_) | Jump(_) | Branch(_) | Return(_) | Trap => true,
        }
    }
}

impl Test {
    fn operands(&mut self) -> Vec<&mut Operands> {
        std::iter::once(&mut self.low)
            .chain(&mut self.high)
            .collect()
    }
}

#[derive(Default)]
pub struct Block {
    pub parameters: Vec<Register>,
    pub instructions: Vec<Instruction>,
    pub successors: Vec<usize>,
    pub cold: bool,
    /// Orders the blocks in memory, the cold ones apart.
    pub position: usize,
}

/// Blocks are in reverse postorder.
pub struct Function {
    pub blocks: Vec<Block>,
    pub register_count: Register,
    /// The bytes at the top of the stack: arguments of calls, then values that have no register.
    pub frame: i32,
}
