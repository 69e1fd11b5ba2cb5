mod examples;
mod notation;
mod properties;
