//! Why an order is not free, in a sentence.

use crate::certificate::form::Certificate;
use crate::certificate::general::Proof;
use crate::certificate::general::class::{NotPrincipal, norm_form};
use crate::hopf::associated::AssociatedOrder;
use crate::hopf::component::{Closure, Component};
use crate::quadratic::form::Form;
use crate::report::page::cubic::form;

/// A component's field.
pub fn field_of(component: &Component) -> String {
    match component.degree() {
        1 => "Q".into(),
        _ => format!(
            "Q[x]/({})",
            component.polynomial.to_string().replace('*', "")
        ),
    }
}

/// The sentence for a proof of "not free".
pub fn reason(
    proof: &Proof,
    associated: &AssociatedOrder,
    components: &[Component],
) -> Option<String> {
    Some(match proof {
        Proof::Generator | Proof::Product { .. } | Proof::Covered { .. } => return None,
        Proof::Local { ideals, .. } => {
            let primes: Vec<String> = ideals
                .iter()
                .map(|bad| format!("$p = {}$", bad.prime))
                .collect();
            format!(
                "The order is not free, because it is not locally free at {}.",
                primes.join(" and at ")
            )
        }
        Proof::Class {
            beta,
            component,
            reason,
            ..
        } => {
            let component = &components[*component];
            let class = match reason {
                NotPrincipal::Power {
                    exponent, prime, ..
                } if exponent == prime => format!("a class of order ${prime}$"),
                NotPrincipal::Power {
                    exponent, prime, ..
                } => format!(
                    "a class whose order divides ${exponent}$ and is a multiple of ${prime}$"
                ),
                NotPrincipal::Form(certificate) => {
                    let named = match &**certificate {
                        Certificate::Definite {
                            reduced: [a, b, c], ..
                        } => Form::new((**a).clone(), (**b).clone(), (**c).clone()),
                        _ => norm_form(&component.ring, &component.ideal(associated, beta)?)?,
                    };
                    format!(
                        "the class of the form ${}$, which represents neither $1$ nor $-1$",
                        form(&named)
                    )
                }
            };
            format!(
                "The order is locally free but not free, because in the component ${}$ of the \
                 Hopf algebra, of discriminant ${}$, it gives an ideal that is not principal. \
                 That ideal has {class}.",
                field_of(component),
                component.ring.discriminant()
            )
        }
        Proof::Unit { prime, .. } => format!(
            "The order is locally free, and becomes free over the maximal order $M$ of the Hopf \
             algebra. It is not free, because no unit of $M$ turns a generator over $M$ into one \
             over the associated order $A$: the units miss its class in the ${prime}$-part of \
             $(M/{0}M)^× / (A/{0}M)^×$.",
            Closure::new(components)?.conductor
        ),
    })
}
