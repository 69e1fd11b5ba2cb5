//! Hard roots.
