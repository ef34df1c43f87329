//! A kernel and its derivatives as straight-line code.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::plan::nonlinear::{Graph, Kernel, Step, Value};

/// An expression of type `&'static Kernel`.
pub(super) fn emit(kernel: &Kernel) -> TokenStream {
    let (n, d, h) = (
        kernel.operands.len(),
        kernel.data.len(),
        kernel.hessian.len(),
    );
    let pairs = kernel.hessian.iter().map(|&((i, j), _)| quote!((#i, #j)));
    let seconds: Vec<_> = kernel.hessian.iter().map(|&(_, second)| second).collect();
    let outputs = [
        ("value", &[kernel.value][..]),
        ("gradient", &kernel.gradient),
        ("hessian", &seconds),
    ];
    let functions = outputs.map(|(function, results)| {
        let function = format_ident!("{function}");
        let steps = kernel.graph.needed(results).into_iter().map(|value| {
            let (name, step) = (name(value), step(&kernel.graph, value));
            quote!(let #name: f64 = #step;)
        });
        let (count, results) = (results.len(), results.iter().copied().map(name));
        quote! {
            #[inline(always)]
            fn #function(x: [f64; #n], data: [f64; #d]) -> [f64; #count] {
                #(#steps)*
                [#(#results),*]
            }
        }
    });
    let name = &kernel.name;
    quote!({
        struct Function;
        impl KernelFormula<#n, #d, #h> for Function {
            const PAIRS: &'static [(usize, usize); #h] = &[#(#pairs),*];
            #(#functions)*
        }
        static KERNEL: Kernel = Kernel::new::<Function, #n, #d, #h>(#name);
        &KERNEL
    })
}

fn name(value: Value) -> Ident {
    format_ident!("v{}", value.0)
}

fn step(graph: &Graph, value: Value) -> TokenStream {
    let step = graph.step(value);
    let inputs: Vec<_> = step.inputs().into_iter().map(name).collect();
    let (a, b) = (inputs.first(), inputs.get(1));
    match step {
        // As bits, since a folded number may be infinite.
        Step::Number(bits) => quote!(f64::from_bits(#bits)),
        Step::Operand(position) => quote!(x[#position]),
        Step::Datum(position) => quote!(data[#position]),
        Step::Negate(_) => quote!(-#a),
        Step::Add(..) => quote!(#a + #b),
        Step::Multiply(..) => quote!(#a * #b),
        Step::Scale(..) => quote!(if #a == 0.0 { 0.0 } else { #a * #b }),
        Step::Divide(..) => quote!(#a / #b),
        Step::Power(_, exponent) => match graph.as_number(exponent) {
            Some(power) if power.fract() == 0.0 && power.abs() <= 16.0 => {
                let power = Literal::i32_suffixed(power as i32);
                quote!(#a.powi(#power))
            }
            _ => quote!(#a.powf(#b)),
        },
        Step::Sqrt(_) => quote!(#a.sqrt()),
        Step::Exp(_) => quote!(#a.exp()),
        Step::Log(_) => quote!(#a.ln()),
        Step::Sin(_) => quote!(#a.sin()),
        Step::Cos(_) => quote!(#a.cos()),
        Step::Tan(_) => quote!(#a.tan()),
        Step::Atan(_) => quote!(#a.atan()),
        Step::Tanh(_) => quote!(#a.tanh()),
        Step::NormalCdf(_) => quote!(math::normal_cdf(#a)),
    }
}
