using AdsPipeline.Engine.Tabular;

namespace AdsPipeline.Cli.Options;

/// <summary>Add it to a command, and the printer follows it.</summary>
internal sealed class FormatOption()
    : Flag("--format", "table|csv|json", typeof(RowFormat), new("How to print the result; table by default."));
