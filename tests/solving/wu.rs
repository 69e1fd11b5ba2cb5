//! Pseudo-remainders, characteristic sets, and the decompositions of Wu and Lazard.

use eqlab::Status;
use serde_json::{Value, json};

use super::{Dice, last, refusal, result, value};

fn strings(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap().to_owned()).collect()
}

fn product(factors: &[String]) -> String {
    factors.iter().map(|f| format!("({f})*")).collect::<String>() + "1"
}

/// The zeros of the equations at which nothing in `nonzero` vanishes.
#[derive(Clone, Debug)]
struct Zeros {
    equations: Vec<String>,
    nonzero: Vec<String>,
}

impl Zeros {
    fn on(&self, f: &str) -> Self {
        Self { equations: [&self.equations[..], &[f.to_owned()]].concat(), ..self.clone() }
    }

    fn off(&self, f: &str) -> Self {
        Self { nonzero: [&self.nonzero[..], &[f.to_owned()]].concat(), ..self.clone() }
    }

    /// Radical membership of the product of the inequations, by a Gröbner basis.
    fn is_empty(&self, field: &str) -> bool {
        let system = self.on(&format!("t*{} - 1", product(&self.nonzero))).equations.join(", ");
        value(&format!("set trace off\nring {field}[t, z, y, x]\ndimension {{ {system} }}")) == "-1"
    }

    fn is_within(&self, others: &[Self], field: &str) -> bool {
        self.is_empty(field)
            || others.split_first().is_some_and(|(first, rest)| {
                let mut inside = self.clone();
                first.equations.iter().all(|f| {
                    let outside = inside.off(f);
                    inside = inside.on(f);
                    outside.is_within(rest, field)
                }) && inside.on(&product(&first.nonzero)).is_within(rest, field)
            })
    }

    fn written(&self) -> String {
        let items = self.equations.iter().cloned().chain(self.nonzero.iter().map(|f| format!("{f} != 0")));
        format!("{{ {} }}", items.collect::<Vec<_>>().join(", "))
    }

    /// Checks that its components are not empty, that none is in another, and that they have just its zeros.
    fn check(&self, field: &str, method: &str) {
        let script = format!("ring {field}[z, y, x]\ndecompose {} by {method}", self.written());
        let found = result(&script);
        let component = |place| Zeros {
            equations: strings(&found["components"][place]),
            nonzero: strings(&found["inequations"][place]),
        };
        let components: Vec<_> = (0..found["components"].as_array().unwrap().len()).map(component).collect();
        assert!(self.is_within(&components, field), "zeros are lost: {script}");
        for (place, own) in components.iter().enumerate() {
            assert!(!own.is_empty(field), "{own:?} is empty: {script}");
            assert!(own.is_within(std::slice::from_ref(self), field), "{own:?} has other zeros: {script}");
            let is_redundant = components[..place].chunks(1).any(|other| own.is_within(other, field));
            assert!(!is_redundant, "{own:?} is redundant: {script}");
        }
    }
}

fn random_system(dice: &mut Dice) -> Zeros {
    let (equations, inequations) = (dice.between(1, 3), dice.between(0, 1));
    let mut polynomial = |_| format!("{} + {}", dice.polynomial(&["z", "y", "x"], 2, 1), dice.polynomial(&["y"], 1, 2));
    Zeros {
        equations: (0..equations).map(&mut polynomial).collect(),
        nonzero: (0..inequations).map(polynomial).collect(),
    }
}

/// Finitely many zeros, some repeated, and many that share a coordinate.
fn random_points(dice: &mut Dice) -> Zeros {
    let [a, b, c, d, e] = [(); 5].map(|()| dice.between(-1, 2));
    let equations = vec![
        format!("(x - ({a}))*(x - ({b}))*(x^2 - ({c}))"),
        format!("(y - ({d})*x)*(y^2 - ({c}))"),
        format!("(z - y)*(z - ({e}))"),
        format!("(x - ({a}))*(z + ({b})*y - ({d}))*(y - x)"),
    ];
    Zeros { equations, nonzero: (0..dice.between(0, 1)).map(|_| format!("z + x - ({e})")).collect() }
}

fn components(ring: &str, system: &str, method: &str) -> Value {
    result(&format!("ring {ring}\ndecompose {{ {system} }} by {method}"))["components"].take()
}

#[test]
fn decompositions_have_the_zeros_of_random_systems() {
    let mut dice = Dice(1);
    for field in ["QQ", "GF(2)", "GF(7)", "GF(32003)"].repeat(4) {
        let system = random_system(&mut dice);
        system.check(field, "wu");
        system.check(field, "irreducible");
    }
}

#[test]
fn decompositions_have_the_zeros_of_finite_systems() {
    let mut dice = Dice(2);
    for field in ["QQ", "GF(2)", "GF(3)"].repeat(2) {
        let system = random_points(&mut dice);
        for method in ["wu", "irreducible", "lazard"] {
            system.check(field, method);
        }
    }
}

#[test]
fn a_characteristic_set_has_the_zeros_of_its_system_off_its_initials() {
    let mut dice = Dice(3);
    for strategy in ["breadth-first", "depth-first"].repeat(8) {
        let system = random_system(&mut dice);
        let found = result(&format!("ring QQ[z, y, x]\ncharset {} by {strategy}", system.written()));
        let chain = Zeros { equations: strings(&found["basis"]), nonzero: Vec::new() };
        assert!(system.is_within(std::slice::from_ref(&chain), "QQ"), "{system:?}");
        let general = chain.off(&product(&strings(&found["initials"]))).off(&product(&system.nonzero));
        assert!(general.is_within(std::slice::from_ref(&system), "QQ"), "{system:?}");
    }
}

#[test]
fn a_pseudo_remainder_satisfies_its_identity() {
    let mut dice = Dice(4);
    for ring in ["QQ[z, y, x]", "ZZ[z, y, x]", "GF(5)[z, y, x]", "QQ(x)[z, y]"].repeat(3) {
        let [f, g, h] = [&["z", "y", "x"][..], &["y", "x"], &["z", "y", "x"]].map(|names| dice.polynomial(names, 3, 2));
        let found = result(&format!("ring {ring}\nprem {f} by {{ {g}, {h} }}"));
        let ([m, r], q) =
            (["multiplier", "value"].map(|key| found[key].as_str().unwrap()), strings(&found["quotients"]));
        let difference = format!("({m})*({f}) - ({})*({g}) - ({})*({h}) - ({r})", q[0], q[1]);
        assert_eq!(value(&format!("ring {ring}\nexpand {difference}")), "0");
    }
}

#[test]
fn members_factor_over_towers() {
    let count = |ring, system| components(ring, system, "irreducible").as_array().unwrap().len();
    assert_eq!(count("QQ[y, x]", "x^2 - 2, y^2 - 3"), 1);
    assert_eq!(count("QQ[y, x]", "x^3 - 2, y^3 - 2"), 2);
    assert_eq!(count("QQ[y, x]", "x^4 + 1, y^4 + 1"), 4);
    assert_eq!(count("QQ[z, y, x]", "x^2 - 2, y^2 - 3, z^2 - 6"), 2);
    assert_eq!(count("QQ[z, y, x]", "x^2 - 2, y^2 - 3, z^4 - 10*z^2 + 1"), 4);
    assert_eq!(count("QQ(u, v)[z, y, x]", "x^2 - u, y^2 - v, z^2 - u*v, u*v != 0"), 2);
    assert_eq!(count("QQ(u, v)[z, y, x]", "x^2 - u, y^2 - v, z^2 - u - v"), 1);
    assert_eq!(count("GF(2)[y, x]", "x^4 + x + 1, y^4 + y + 1"), 4);
    assert_eq!(count("GF(3)[z, y, x]", "x^2 + 1, y^3 - y - 1, z^3 - z + 1"), 3);
    assert_eq!(components("QQ[y, x]", "x^2 - 2, y^2 - 2*x*y + 2", "irreducible"), json!([["x^2 - 2", "y - x"]]));
    assert_eq!(components("GF(2)[y, x]", "x^2 + x + 1, y^2 + x + 1", "irreducible"), json!([["x^2 + x + 1", "y + x"]]));
}

#[test]
fn an_inseparable_tower_is_unknown_only_when_it_must_be_irreducible() {
    let (ring, system) = ("GF(2)[y, x, v, u]", "x^2 - u, y^2 - v");
    assert_eq!(last(&format!("ring {ring}\ndecompose {{ {system} }} by irreducible")).status(), Status::Unknown);
    assert_eq!(components(ring, system, "wu"), json!([["x^2 + u", "y^2 + v"]]));
}

#[test]
fn degenerate_systems_are_answered() {
    for method in ["wu", "irreducible", "lazard"] {
        for system in ["1", "x, x - 1", "x, y, 0 != 0", "x^2, y, x != 0", "x^2 - 2*x + 1, (x - 1)*y - 1"] {
            assert_eq!(components("QQ[y, x]", system, method), json!([]), "{system} by {method}");
        }
        assert_eq!(components("QQ(a)[y, x]", "x/2, x, 0, y, 3 != 0", method), json!([["x", "y"]]));
    }
    assert_eq!(components("QQ[y, x]", "0", "wu"), json!([[]]));
    assert_eq!(result("ring QQ[x]\ncharset { 0 }")["basis"], json!([]));
    assert_eq!(result("ring QQ[x, z]\ncharset { x^2 - 2*x + 1, (x - 1)*z - 1 }")["basis"], json!(["1"]));
}

#[test]
fn lazard_refuses_infinitely_many_zeros() {
    assert!(refusal("ring QQ[y, x]\ndecompose { x } by lazard").contains("infinitely many"));
    assert!(refusal("ring QQ(a)[x]\ndecompose { x - a } by lazard").contains("parameters"));
}
