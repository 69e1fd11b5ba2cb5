//! Regular chains.
