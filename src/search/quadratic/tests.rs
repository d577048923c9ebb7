//! The prover on arbitrary units and powers, and the verifier on honest-looking proofs of "not
//! principal" for ideals that are principal. Every chain in those is valid, so only the distance
//! test stands between them and a false verdict.

use super::certify::{Reduction, chain};
use super::prover::{Candidate, Finding, PrincipalPower, Prover, Test};
use crate::arith::interval::{Bounds, Interval};
use crate::certificate::form::Certificate;
use crate::certificate::progression::Progression;
use crate::monitor::Monitor;
use crate::quadratic::form::Form;
use crate::quadratic::ideal::Ideal;
use crate::quadratic::infrastructure::{InfrastructureElement, Power};
use crate::quadratic::order::RealOrder;
use crate::search::form_tests::{random_form, rounds};
use std::collections::BTreeSet;

struct Principal {
    form: Form,
    order: RealOrder<i64>,
    reduction: Reduction<i64>,
    generator: Interval<i64>,
    unit: Interval<i64>,
}

impl Principal {
    /// Finds the generator and the fundamental unit by taking every step.
    fn random(rng: &mut fastrand::Rng) -> Self {
        loop {
            let bits = rng.u32(6..26);
            let form = random_form(rng, bits);
            let order = RealOrder::new(&form.discriminant());
            let reduction = Reduction::new(&form, &order);
            let mut ideal = Ideal::unit(&order);
            let mut unit = Interval::one(order.precision);
            let mut generator = None;
            while {
                ideal.forward(&order, &mut unit);
                generator = generator.or((ideal == reduction.ideal).then(|| unit.clone()));
                ideal.a != 1
            } {}
            if let Some(generator) = generator {
                return Self {
                    form,
                    order,
                    reduction,
                    generator,
                    unit,
                };
            }
        }
    }

    /// Uses the unit εᵐ, and for T ~ Iᵉ the generator εᵏ·γⁿ of Tⁿ.
    fn refutation(&self, test: Test, e: i64, n: u64, m: u64, k: u64) -> Certificate {
        let order = &self.order;
        let precision = self.order.precision;
        let target = InfrastructureElement::reach(
            order,
            Some(Power {
                base: &self.reduction.ideal,
                exponent: &e,
            }),
            &0,
            (),
        )
        .unwrap();
        let gamma = target
            .enclosure()
            .times(&self.generator.power(e as u64, precision), precision);
        let g = gamma
            .power(n, precision)
            .times(&self.unit.power(k, precision), precision)
            .log2_bounds();
        let u = self.unit.power(m, precision).log2_bounds();
        let offset = target.enclosure().log2_bounds();
        let candidate = Candidate {
            exponent: e,
            offset,
            target: target.ideal,
            prime: n as i64,
            g,
            u,
        };
        self.reduction
            .refutation(order, Finding::Absent(candidate, test))
            .unwrap()
    }

    fn refusal(&self, certificate: &Certificate) -> String {
        let outcome = certificate.check(&self.form, None, &Monitor::default());
        outcome
            .expect_err(&format!("{:?} {certificate:?}", self.form))
            .to_string()
    }
}

#[test]
fn no_choice_of_unit_exponent_and_generator_refutes_a_principal_ideal() {
    let mut rng = fastrand::Rng::with_seed(40);
    let mut reasons = BTreeSet::new();
    for _ in 0..rounds(1500) {
        let case = Principal::random(&mut rng);
        let n = [1, 2, 2, 3, 3, 3, 4, 5, 6, 9, 17, 19, 101, 1009][rng.usize(..14)];
        let m = [0, 1, 1, 1, 2, 3, 3, n, 2 * n, n + 1][rng.usize(..10)];
        reasons.insert(case.refusal(&case.refutation(
            Test::Positions,
            rng.i64(1..4),
            n,
            m,
            rng.u64(..3 * n),
        )));
    }
    let expected = [
        "the ideal is principal",
        "the prime is not a prime below 2^38",
        "the unit is not shown to be at least 2",
        "the unit may be a power with the stated prime as exponent",
    ];
    assert_eq!(Vec::from_iter(reasons), expected);
}

#[test]
fn neither_a_sweep_nor_a_cycle_refutes_a_principal_ideal() {
    let mut rng = fastrand::Rng::with_seed(41);
    for round in 0..rounds(600) {
        let case = Principal::random(&mut rng);
        let unit = case
            .unit
            .power([1, 1, 1, 3, 0][round % 5], case.order.precision)
            .log2_bounds();
        for (unit, usable) in [(unit.negated(), false), (unit.clone(), unit.low > 1)] {
            let unit = chain(&case.order, None, &Ideal::unit(&case.order), &unit).unwrap();
            let reason = case.refusal(&Certificate::Sweep { unit });
            assert!(!usable || reason == "the ideal is principal", "{reason}");
        }
        assert_eq!(
            case.refusal(&Certificate::Cycle),
            "the principal cycle contains the ideal"
        );
    }
}

/// With a unit and a generator that are known only roughly, the windows must widen to match.
#[test]
fn the_grid_misses_no_place_however_wide_the_bounds() {
    let mut rng = fastrand::Rng::with_seed(42);
    for _ in 0..rounds(3000) {
        let Principal {
            order,
            reduction,
            generator,
            ..
        } = Principal::random(&mut rng);
        let n = 1 + (rng.i64(0..600) >> rng.u32(..8));
        let u = rng.i64(1..200_000) >> rng.u32(..12);
        let k = [0, n - 1, rng.i64(0..n)][rng.usize(..3)];
        let g = generator.power(n as u64, order.precision).floor() - k * u;
        let [below, above, less, more] =
            [40 * n, 40 * n, 40, 40].map(|most| rng.i64(0..most) * (rng.i64(0..3) / 2));
        let g = Bounds {
            low: g - below,
            high: g + 1 + above,
        };
        let u = Bounds {
            low: u - less,
            high: u + more,
        };
        let progression = Progression { g, u, n: n as u64 };
        let stride = InfrastructureElement::principal(&order, &progression.spacing().low).unwrap();
        let found = progression
            .search(&order, &reduction.ideal, &stride, &Monitor::default())
            .unwrap()
            .unwrap();
        assert!(
            InfrastructureElement::principal(&order, &found.low)
                .unwrap()
                .find_ideal(&order, &found, &reduction.ideal)
        );
    }
}

/// Any multiple of the fundamental unit will do, with any principal power or with none.
#[test]
fn the_prover_settles_whatever_it_is_given() {
    let mut rng = fastrand::Rng::with_seed(43);
    let mut kinds = BTreeSet::new();
    let monitor = Monitor::default();
    for round in 0..rounds(600) {
        let form = random_form(&mut rng, 14 + round as u32 % 16);
        let order = RealOrder::<i64>::new(&form.discriminant());
        let reduction = Reduction::new(&form, &order);
        let precision = order.precision;
        let cycle = Bounds {
            low: 1,
            high: i64::MAX,
        };
        let mut unit = InfrastructureElement::at(&order, Ideal::unit(&order));
        unit.find_order(&order, &cycle);
        let first = unit.enclosure().log2_bounds();
        let mut power = InfrastructureElement::at(&order, reduction.ideal.clone());
        let mut class_order = 1;
        while !power.find_order(
            &order,
            &Bounds {
                low: -1,
                high: first.high,
            },
        ) {
            power.seek(&order, &0);
            power
                .times(&order, &reduction.ideal, &Interval::one(precision))
                .unwrap();
            class_order += 1;
        }
        let [m, k] = [(); 2].map(|()| [1, 1, 2, 3, 6, 35][rng.usize(..6)]);
        let distance = power
            .enclosure()
            .power(k, precision)
            .log2_bounds()
            .negated();
        let known = (round % 4 > 0).then_some(PrincipalPower {
            n: class_order * k as i64,
            distance,
        });
        let prover = Prover {
            order: &order,
            ideal: &reduction.ideal,
            monitor: &monitor,
            short: 64,
        };
        let finding = prover
            .settle(unit.enclosure().power(m, precision).log2_bounds(), known)
            .unwrap();
        assert_eq!(finding.is_principal(), class_order == 1, "{form:?}");
        if class_order > 1 {
            let certificate = reduction.refutation(&order, finding).unwrap();
            assert_eq!(
                certificate.check(&form, None, &monitor),
                Ok(false),
                "{form:?}"
            );
            kinds.insert(serde_json::to_value(certificate).unwrap()["kind"].to_string());
        }
    }
    assert_eq!(kinds.len(), 3);
}

/// The primes include some of the conductors and of D, and the units include ℓ-th powers.
#[test]
fn no_residue_refutes_a_principal_ideal() {
    let mut rng = fastrand::Rng::with_seed(44);
    let mut reasons = BTreeSet::new();
    for _ in 0..rounds(3000) {
        let case = Principal::random(&mut rng);
        let n = [1, 2, 3, 3, 5, 5, 7, 7, 9, 15, 17, 101, 1009, 65_537][rng.usize(..14)];
        let m = [0, 1, 1, 1, 1, 2, 3, n, n + 1][rng.usize(..9)];
        reasons.insert(case.refusal(&case.refutation(
            Test::Residue,
            rng.i64(1..4),
            n,
            m,
            rng.u64(..3 * n),
        )));
    }
    let expected = [
        "the ideal is principal",
        "the logarithm singles out no distance",
        "the prime is not a prime",
        "the unit is not shown to be at least 2",
    ];
    assert_eq!(Vec::from_iter(reasons), expected);
}

/// Wherever the distance test refutes and the logarithm exists, the residue test refutes too.
#[test]
fn the_residue_test_agrees_with_the_distance_test() {
    let mut rng = fastrand::Rng::with_seed(45);
    let mut agreed = 0;
    for _ in 0..rounds(1500) {
        let form = random_form(&mut rng, 44);
        let Some(Certificate::Positions(proof)) =
            crate::search::form_tests::proved(&form, None).certificate
        else {
            continue;
        };
        match Certificate::Residue(proof).check(&form, None, &Monitor::default()) {
            Ok(free) => agreed += usize::from(!free),
            Err(error) => assert!(
                error.to_string().contains("singles out no distance"),
                "{form:?}"
            ),
        }
    }
    assert!(agreed > 10, "{agreed}");
}
