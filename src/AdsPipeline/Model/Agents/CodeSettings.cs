using AdsPipeline.Engine.Configuration;

namespace AdsPipeline.Model.Agents;

[Section("codes", "Your own names for codes, and rules for severity. Each table adds to the built-in one, or replaces it.")]
internal sealed record CodeSettings
{
    [Setting("A table of agents, with the columns code, name, family and also (other names, separated by ;).")]
    public CodeFile? Agents { get; init; }

    [Setting("A table of hosts and host groups, with the same columns.")]
    public CodeFile? Hosts { get; init; }

    [Setting("A table of damage types, with the same columns.")]
    public CodeFile? DamageTypes { get; init; }

    [Setting("A table of legacy forest types, with the same columns.")]
    public CodeFile? ForestTypes { get; init; }

    [Setting("A table of rules for percent affected, with the columns method, meaning, value, first_year, last_year and percent.")]
    public CodeFile? Severity { get; init; }
}

internal sealed record CodeFile : DataSource
{
    [Setting("Whether the table replaces the built-in one. Otherwise its rows come first, and the built-in rows follow.")]
    public bool Replace { get; init; }

    public override IEnumerable<(string Key, string Problem)> Check() => Url is null
        ? base.Check()
        : [("url", "cannot be used here, because the agents are checked before anything is downloaded. Give the table's `path`.")];
}
