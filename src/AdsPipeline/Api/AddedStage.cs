using AdsPipeline.Engine.Configuration;
using AdsPipeline.Engine.Units;

namespace AdsPipeline;

/// <summary>A stage of your own. Derive from <see cref="AddedStage{TSettings, TRow}"/>.</summary>
public abstract class AddedStage
{
    /// <summary>Lower-case letters, digits and underscores.</summary>
    public abstract string Name { get; }

    /// <summary>The tables that it queries, ours or another added stage's. It sees no others.</summary>
    public abstract IReadOnlyList<string> Reads { get; }

    /// <summary>
    /// The stage is computed again when its tables, its settings, the seed or its assembly change.
    /// If it depends on anything else, such as a file, return something that changes with that.
    /// </summary>
    public virtual string Fingerprint => "";

    internal abstract Type SettingsType { get; }

    internal abstract Type RowType { get; }

    internal abstract object SettingsIn(PipelineConfig config);

    internal abstract void Write(StageInput input, PipelineConfig config, UnitContext unit);
}

/// <summary>A stage that makes one table from others. The table is published with the rest, in the same transaction.</summary>
/// <typeparam name="TSettings">Its section of pipeline.yaml: a record with a <see cref="SectionAttribute"/>.</typeparam>
/// <typeparam name="TRow">Its table: a positional record with a <see cref="TableAttribute"/>.</typeparam>
public abstract class AddedStage<TSettings, TRow> : AddedStage
    where TSettings : class, new()
    where TRow : notnull
{
    internal sealed override Type SettingsType => typeof(TSettings);

    internal sealed override Type RowType => typeof(TRow);

    internal sealed override object SettingsIn(PipelineConfig config) => config.Get<TSettings>();

    internal sealed override void Write(StageInput input, PipelineConfig config, UnitContext unit) =>
        unit.Write(Compute(input, config.Get<TSettings>()));

    /// <summary>Makes all of the table's rows. It runs in the invariant culture.</summary>
    protected abstract IEnumerable<TRow> Compute(StageInput input, TSettings settings);
}
