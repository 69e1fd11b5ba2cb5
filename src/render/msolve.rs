//! A Gröbner basis as msolve prints one.

use std::io::{self, Write};

use serde_json::Value;

use crate::report::Outcome;

impl Outcome {
    pub(crate) fn write_msolve(&self, out: &mut dyn Write) -> io::Result<()> {
        let field = |key: &str| self.result.get(key).unwrap_or(&Value::Null);
        let texts = |key| field(key).as_array().into_iter().flatten().filter_map(Value::as_str).collect::<Vec<_>>();
        let order = match field("order").as_str().unwrap_or_default() {
            "grevlex" => "graded reverse lexicographical",
            other => other,
        };
        let basis = texts("basis");
        writeln!(out, "#Reduced Groebner basis data\n#---")?;
        writeln!(out, "#field characteristic: {}", field("characteristic"))?;
        writeln!(out, "#variable order:       {}", texts("variables").join(", "))?;
        writeln!(out, "#monomial order:       {order}")?;
        writeln!(out, "#length of basis:      {} elements sorted by increasing leading monomials", basis.len())?;
        if let Some(certainty) = field("certainty").as_str() {
            writeln!(out, "#certainty:            {certainty}")?;
        }
        write!(out, "#---\n[")?;
        for (index, polynomial) in basis.iter().enumerate() {
            let mut bytes = polynomial.as_bytes().to_vec();
            bytes.retain(|&byte| byte != b' ');
            out.write_all(if index == 0 { b"" } else { b",\n" })?;
            out.write_all(&bytes)?;
        }
        writeln!(out, "]:")
    }
}
