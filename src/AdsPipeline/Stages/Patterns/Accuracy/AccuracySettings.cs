using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Stages.Patterns.Accuracy;

[Section("accuracy", "Field checks of aerial counts: a table with aerial_trees and field_trees, and optionally year, x and y.")]
internal sealed record AccuracySettings : DataSource;
