using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline;

/// <summary>What an added stage computes from. Use it on one thread, and only until the stage ends.</summary>
public sealed class StageInput
{
    private readonly Database tables;
    private readonly UnitContext unit;

    internal StageInput(Database tables, UnitContext unit, long seed)
    {
        this.tables = tables;
        this.unit = unit;
        Seed = seed;
    }

    /// <summary>The project's `seed`. Draw all random numbers from it, so that a run can be repeated.</summary>
    public long Seed { get; }

    public CancellationToken Cancellation => unit.Cancellation;

    /// <summary>Runs SQL on the tables in <see cref="AddedStage.Reads"/>, as this run has computed them.</summary>
    /// <inheritdoc cref="Pipeline.Read"/>
    public IReadOnlyList<TRow> Read<TRow>(string sql, params object?[] parameters) => TypedRows.Read<TRow>(tables, sql, parameters);

    /// <summary>A whole sentence, which is shown after every run that uses this result and stored in pipeline_warning.</summary>
    public void Warn(string message) => unit.Warn(message);
}
