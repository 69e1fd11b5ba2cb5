//! A proof as statements, with an edge to each from those that it uses.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Given,
    Derived,
    Case,
    Conclusion,
}

pub(crate) struct Vertex {
    pub role: Role,
    pub heading: String,
    /// How it is proved.
    pub lines: Vec<String>,
    pub premises: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Graph {
    pub caption: String,
    pub vertices: Vec<Vertex>,
}

impl Graph {
    /// Gives the number of the new vertex.
    pub fn add(&mut self, role: Role, heading: String, premises: impl IntoIterator<Item = usize>) -> usize {
        self.vertices.push(Vertex { role, heading, lines: Vec::new(), premises: premises.into_iter().collect() });
        self.vertices.len() - 1
    }
}
