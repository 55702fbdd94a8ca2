//! The object file being written: its symbols, its functions and its two blocks of data.

use std::collections::HashMap;
use std::fmt::Write;

use cranelift_codegen::Context;
use cranelift_codegen::ir::{
    self as clif, AbiParam, Function, GlobalValueData, InstBuilder, MemFlagsData, Signature, Value,
    types::I64,
};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule};
use tenprint_runtime::abi::Layout;

use super::constants::{Constants, Target};
use super::debug::{self, Code, Position};
use super::storage::{CACHE_LINE, Storage, THUNK_WORDS, WORD};
use super::{Error, Options, Output, Part, machine, micro};
use crate::source::Sources;

/// Beyond this, code could not reach data by a 32-bit distance.
const MOST_STATE: i64 = 0x7000_0000;

/// A function of the runtime, in machine terms.
#[derive(Clone)]
pub struct Routine {
    pub symbol: &'static str,
    pub parameters: Vec<clif::Type>,
    /// Which parameters are addresses or sizes, and so as wide as the target's pointers.
    pub sizes: Vec<bool>,
    pub result: Option<clif::Type>,
}

pub struct Object {
    module: ObjectModule,
    /// On a 32-bit target, it takes the definitions in place of `module`.
    micro: Option<micro::Writer>,
    output: Output,
    listing: String,
    pub storage: Storage,
    pub constants: Constants,
    pub state_symbol: DataId,
    pub constants_symbol: DataId,
    /// What the source locations of the function being written stand for.
    pub positions: Vec<Position>,
    code: Vec<Code>,
    thunks: HashMap<&'static str, FuncId>,
    undefined_thunks: Vec<(FuncId, Routine)>,
    /// The first declaration that Cranelift refused, so that emitting code need not be fallible.
    refusal: Option<Error>,
}

pub fn signature(parameters: &[clif::Type], result: Option<clif::Type>) -> Signature {
    let parameter = |&ty: &clif::Type| match ty {
        clif::types::I8 => AbiParam::new(ty).uext(),
        _ => AbiParam::new(ty),
    };
    Signature {
        params: parameters.iter().map(parameter).collect(),
        returns: result.iter().map(parameter).collect(),
        call_conv: CallConv::SystemV,
    }
}

impl Object {
    pub fn new(options: &Options) -> Result<Object, Error> {
        let names = cranelift_module::default_libcall_names();
        let builder = ObjectBuilder::new(machine::configure(options)?, "program", names);
        let mut module = ObjectModule::new(builder.map_err(Error::internal)?);
        let mut declare = |name, linkage, writable| {
            let declared = module.declare_data(name, linkage, writable, false);
            declared.map_err(Error::internal)
        };
        let micro = options
            .architecture
            .microcontroller()
            .map(micro::Writer::new);
        let layout = Layout::new(if micro.is_some() { 4 } else { 8 });
        Ok(Object {
            state_symbol: declare(micro::STATE, Linkage::Export, true)?,
            constants_symbol: declare(micro::CONSTANTS, Linkage::Local, false)?,
            module,
            micro,
            output: options.output,
            listing: String::new(),
            storage: Storage::new(layout),
            constants: Constants::new(layout),
            positions: Vec::new(),
            code: Vec::new(),
            thunks: HashMap::new(),
            undefined_thunks: Vec::new(),
            refusal: None,
        })
    }

    pub fn declare(&mut self, name: &str, linkage: Linkage, signature: &Signature) -> FuncId {
        let declared = self.module.declare_function(name, linkage, signature);
        declared.unwrap_or_else(|cause| {
            self.refusal.get_or_insert(Error::internal(cause));
            FuncId::from_u32(0)
        })
    }

    pub fn import(&mut self, routine: &Routine) -> FuncId {
        let mut signature = signature(&routine.parameters, routine.result);
        for (parameter, &is_size) in signature.params.iter_mut().zip(&routine.sizes) {
            // This mark has `micro` pass only the low word.
            if is_size && self.micro.is_some() {
                *parameter = parameter.uext();
            }
        }
        self.declare(routine.symbol, Linkage::Import, &signature)
    }

    pub fn import_data(&mut self, name: &str, linkage: Linkage) -> DataId {
        let declared = self.module.declare_data(name, linkage, false, false);
        declared.unwrap_or_else(|cause| {
            self.refusal.get_or_insert(Error::internal(cause));
            self.constants_symbol
        })
    }

    /// A way to call `routine` that leaves every register as it was, so that a call which is almost
    /// never made costs the code around it nothing. Arguments and result go through `THUNK_WORDS`.
    pub fn thunk(&mut self, routine: &Routine) -> FuncId {
        if let Some(&thunk) = self.thunks.get(routine.symbol) {
            return thunk;
        }
        let name = format!("{}.thunk", routine.symbol);
        let signature = Signature::new(CallConv::PreserveAll);
        let thunk = self.declare(&name, Linkage::Local, &signature);
        self.thunks.insert(routine.symbol, thunk);
        self.undefined_thunks.push((thunk, routine.clone()));
        thunk
    }

    // The link is static, so everything is near.
    pub fn callee(&mut self, id: FuncId, builder: &mut FunctionBuilder) -> clif::FuncRef {
        let callee = self.module.declare_func_in_func(id, builder.func);
        builder.func.dfg.ext_funcs[callee].colocated = true;
        callee
    }

    pub fn address(&self, id: DataId, builder: &mut FunctionBuilder) -> Value {
        let symbol = self.module.declare_data_in_func(id, builder.func);
        if let GlobalValueData::Symbol { colocated, .. } = &mut builder.func.global_values[symbol] {
            *colocated = true;
        }
        builder.ins().symbol_value(I64, symbol)
    }

    /// Stores an address or a size, as wide as the target's pointers.
    pub fn store_size(
        &self,
        builder: &mut FunctionBuilder,
        flags: MemFlagsData,
        value: Value,
        base: Value,
        offset: i64,
    ) {
        match self.micro {
            Some(_) => builder.ins().istore32(flags, value, base, offset as i32),
            None => builder.ins().store(flags, value, base, offset as i32),
        };
    }

    /// Compiles the function that `body` writes, starting in its entry block with its parameters.
    pub fn define(
        &mut self,
        id: FuncId,
        body: impl FnOnce(&mut Object, &mut FunctionBuilder, &[Value]),
    ) -> Result<(), Error> {
        let declaration = self.module.declarations().get_function_decl(id);
        let name = declaration.linkage_name(id).into_owned();
        let linkage = declaration.linkage;
        let label = clif::UserFuncName::testcase(&name);
        let mut function = Function::with_name_signature(label, declaration.signature.clone());
        let mut scratch = FunctionBuilderContext::new();
        let mut builder = FunctionBuilder::new(&mut function, &mut scratch);
        let entry = builder.create_block();
        builder.append_block_params_for_function_params(entry);
        builder.switch_to_block(entry);
        builder.seal_block(entry);
        let parameters = builder.block_params(entry).to_vec();
        body(self, &mut builder, &parameters);
        builder.seal_all_blocks();
        builder.finalize(self.module.target_config());
        if let Some(refusal) = self.refusal.take() {
            return Err(refusal);
        }

        if let Some(micro) = &mut self.micro {
            return match self.output {
                Output::Object => micro
                    .function(&name, linkage, &function, self.module.declarations())
                    .map_err(Error::internal),
                _ => writeln!(self.listing, "{}", function.display()).map_err(Error::internal),
            };
        }

        let mut context = Context::for_function(function);
        context.set_disasm(self.output == Output::Assembly);
        let defined = self.module.define_function(id, &mut context);
        defined.map_err(Error::internal)?;
        let positions = std::mem::take(&mut self.positions);
        if let Some(code) = context.compiled_code().filter(|_| !positions.is_empty()) {
            let ranges = code.buffer.get_srclocs_sorted().iter();
            let ranges =
                ranges.filter_map(|it| Some((it.start, *positions.get(it.loc.bits() as usize)?)));
            self.code.push(Code {
                function: id,
                size: code.buffer.total_size(),
                positions: ranges.collect(),
            });
        }
        let assembly = context.compiled_code().and_then(|code| code.vcode.as_ref());
        match (self.output, assembly) {
            (Output::Clif, _) => writeln!(self.listing, "{}", context.func.display()),
            (_, Some(assembly)) => writeln!(self.listing, "{name}:\n{assembly}"),
            _ => Ok(()),
        }
        .map_err(Error::internal)
    }

    fn define_thunk(&mut self, id: FuncId, routine: &Routine) -> Result<(), Error> {
        self.define(id, |object, builder, _| {
            let state = object.address(object.state_symbol, builder);
            let flags = MemFlagsData::trusted();
            let words = (THUNK_WORDS as i32..).step_by(WORD as usize);
            let arguments = routine.parameters.iter().zip(words);
            let arguments: Vec<_> = arguments
                .map(|(&ty, word)| builder.ins().load(ty, flags, state, word))
                .collect();
            let routine = object.import(routine);
            let routine = object.callee(routine, builder);
            let call = builder.ins().call(routine, &arguments);
            if let Some(&result) = builder.inst_results(call).first() {
                builder
                    .ins()
                    .store(flags, result, state, THUNK_WORDS as i32);
            }
            builder.ins().return_(&[]);
        })
    }

    fn define_data(&mut self) -> Result<(), Error> {
        let mut state = DataDescription::new();
        state.define_zeroinit(self.storage.size as usize);
        state.set_align(CACHE_LINE as u64);
        let defined = self.module.define_data(self.state_symbol, &state);
        defined.map_err(Error::internal)?;

        let constants = std::mem::replace(&mut self.constants, Constants::new(self.storage.layout));
        let mut block = DataDescription::new();
        block.define(constants.bytes.into());
        block.set_align(WORD as u64);
        for (offset, target) in constants.pointers {
            let (symbol, addend) = match target {
                Target::Constant(addend) => (self.constants_symbol, addend),
                Target::State(addend) => (self.state_symbol, addend),
                Target::Import(name) => (self.import_data(name, Linkage::Import), 0),
                Target::Weak(name) => (self.import_data(name, Linkage::Preemptible), 0),
                Target::Function(id) => {
                    let function = self.module.declare_func_in_data(id, &mut block);
                    block.write_function_addr(offset as u32, function);
                    continue;
                }
            };
            let symbol = self.module.declare_data_in_data(symbol, &mut block);
            block.write_data_addr(offset as u32, symbol, addend);
        }
        let defined = self.module.define_data(self.constants_symbol, &block);
        defined.map_err(Error::internal)
    }

    fn finish_micro(&self, writer: micro::Writer) -> Result<Vec<u8>, Error> {
        let pointer = |&(offset, target): &(i64, Target)| {
            let (symbol, addend) = match target {
                Target::Constant(addend) => (micro::CONSTANTS.into(), addend),
                Target::State(addend) => (micro::STATE.into(), addend),
                Target::Import(name) | Target::Weak(name) => (name.into(), 0),
                Target::Function(id) => {
                    let declaration = self.module.declarations().get_function_decl(id);
                    (declaration.linkage_name(id).into_owned(), 0)
                }
            };
            let weak = matches!(target, Target::Weak(_));
            micro::Pointer {
                offset,
                symbol,
                addend,
                weak,
            }
        };
        let pointers: Vec<_> = self.constants.pointers.iter().map(pointer).collect();
        let object = writer.finish(self.storage.size as u64, &self.constants.bytes, &pointers);
        object.map_err(Error::internal)
    }

    pub fn finish(mut self, parts: &[Part], sources: Option<&Sources>) -> Result<Vec<u8>, Error> {
        for (id, routine) in std::mem::take(&mut self.undefined_thunks) {
            self.define_thunk(id, &routine)?;
        }
        if self.storage.size > MOST_STATE {
            return Err(Error("the program's arrays need too much memory".into()));
        }
        if let (Some(writer), Output::Object) = (self.micro.take(), self.output) {
            return self.finish_micro(writer);
        }
        self.define_data()?;
        match (self.refusal, self.output) {
            (Some(refusal), _) => Err(refusal),
            (None, Output::Object) => {
                let mut product = self.module.finish();
                if let Some(sources) = sources {
                    debug::describe(&mut product, self.state_symbol, parts, &self.code, sources)?;
                }
                product.emit().map_err(Error::internal)
            }
            (None, _) => Ok(self.listing.into_bytes()),
        }
    }
}
