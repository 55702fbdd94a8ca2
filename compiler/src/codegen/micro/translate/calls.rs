//! Calls, by the C convention of a processor without floating point.

use cranelift_codegen::ir::{
    AbiParam, ArgumentExtension, ExternalName, Inst, InstructionData, Opcode, types::I64,
};
use cranelift_module::{DataId, FuncId};

use super::words::{Pair, Word};
use super::{Translator, word_count};
use crate::codegen::micro::code::{Access, Callee, Instruction, Passed, Register};

/// A 64-bit parameter that is marked as extended is an address or a size.
fn passed_words(parameter: &AbiParam) -> usize {
    match (parameter.value_type, parameter.extension) {
        (I64, ArgumentExtension::Uext) => 1,
        (ty, _) => word_count(ty),
    }
}

impl Translator<'_> {
    pub fn name(&self, name: &ExternalName) -> String {
        let &ExternalName::User(reference) = name else {
            unreachable!("every symbol is declared in the module");
        };
        let user = &self.source.params.user_named_funcs()[reference];
        let name = if user.namespace == 0 {
            let id = FuncId::from_u32(user.index);
            self.declarations.get_function_decl(id).linkage_name(id)
        } else {
            let id = DataId::from_u32(user.index);
            self.declarations.get_data_decl(id).linkage_name(id)
        };
        name.into_owned()
    }

    /// For results, and for the parameters of generated functions, which are at most one value.
    pub fn in_order(&self, registers: Vec<Register>) -> Passed {
        registers
            .into_iter()
            .zip(self.conventions.arguments.clone())
            .collect()
    }

    /// Stores the arguments that go on the stack, and returns the others.
    fn pass(&mut self, arguments: &[&[Word]]) -> Passed {
        let (mut free, mut offset) = (self.conventions.arguments.clone(), 0u32);
        let mut in_registers = Vec::new();
        for &words in arguments {
            if words.len() == 2 && self.conventions.aligns_pairs {
                free.start = free.start.next_multiple_of(2);
            }
            if free.is_empty() {
                offset = offset.next_multiple_of(4 * words.len() as u32);
            }
            for &word in words {
                if let Some(real) = free.next() {
                    in_registers.push((word, real));
                    continue;
                }
                let (from, base) = (self.in_register(word), self.conventions.stack);
                self.push(Instruction::Store(
                    from,
                    Access {
                        bytes: 4,
                        base,
                        offset: offset as i32,
                    },
                ));
                offset += 4;
            }
        }
        self.function.frame = self.function.frame.max(offset as i32);
        in_registers
            .into_iter()
            .map(|(word, real)| (self.in_virtual(word), real))
            .collect()
    }

    pub fn call(&mut self, id: Inst) {
        let dfg = &self.source.dfg;
        let mut pairs: Vec<_> = dfg.inst_args(id).iter().map(|&it| self.pair(it)).collect();
        let (callee, signature) = match dfg.insts[id] {
            InstructionData::Call { func_ref, .. } => {
                let function = &dfg.ext_funcs[func_ref];
                (Callee::Named(self.name(&function.name)), function.signature)
            }
            InstructionData::CallIndirect { sig_ref, .. } => (
                Callee::Indirect(self.in_register(pairs.remove(0)[0])),
                sig_ref,
            ),
            _ => unreachable!("`emit` makes only plain calls"),
        };
        let parameters = pairs.iter().zip(&dfg.signatures[signature].params);
        let arguments: Vec<_> = parameters
            .map(|(pair, it)| &pair[..passed_words(it)])
            .collect();
        let arguments = self.pass(&arguments);
        let results = dfg
            .inst_results(id)
            .iter()
            .flat_map(|&it| self.define(it))
            .collect();
        let results = self.in_order(results);
        self.push(Instruction::Call {
            callee,
            arguments,
            results,
        });
    }

    /// Has the runtime stand in for an instruction.
    pub fn soft(&mut self, opcode: Opcode, operands: &[Pair]) -> Pair {
        let operands: Vec<_> = operands.iter().map(|pair| &pair[..]).collect();
        let (arguments, result) = (
            self.pass(&operands),
            [self.new_register(), self.new_register()],
        );
        self.push(Instruction::Call {
            callee: Callee::Pure(format!("tp_soft_{opcode}")),
            arguments,
            results: self.in_order(result.into()),
        });
        result.map(Word::Register)
    }
}
