using System.Reflection;
using AdsPipeline.Engine;
using AdsPipeline.Engine.Hosting;
using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;

namespace AdsPipeline;

/// <summary>Presents an added stage to the engine, as one work unit that reads whole tables.</summary>
internal sealed class AddedStageAdapter(AddedStage added, IReadOnlyList<AddedStageAdapter.MadeTable> reads) : Stage
{
    public override string Name => added.Name;

    public override IReadOnlyList<Assembly> Code => [added.GetType().Assembly, GetType().Assembly];

    public override IReadOnlyList<string> Needs => [.. reads.Select(read => read.Stage).Distinct()];

    public override IReadOnlyList<Type> Settings => [added.SettingsType];

    public override IReadOnlyList<Type> Tables => [added.RowType];

    /// <summary>The standard stages and these.</summary>
    public static PipelineDefinition Define(IReadOnlyList<AddedStage> stages)
    {
        var standard = StageList.Standard;
        var added = stages.Select(stage => new MadeTable(TableOf(stage), stage.Name)).ToList();
        var views = standard.Graph.All.SelectMany(stage => stage.Views).Select(view => view.Name);
        Names.RequireDistinct([.. standard.Tables.Select(table => table.Name), .. views, .. added.Select(made => made.Table.Name)], "tables");

        // Logs are left out, because a run does not compute them.
        var readable = standard.Graph.All
            .SelectMany(stage => stage.Tables.Select(row => new MadeTable(TableDefinition.Of(row), stage.Name)))
            .Where(made => !made.Table.Accumulates)
            .Concat(added)
            .ToDictionary(made => made.Table.Name);
        MadeTable Find(AddedStage reader, string table) => readable.GetValueOrDefault(table) ?? throw new InputException(
            $"The stage {reader.Name} reads '{table}', which is no table that a stage computes. {Names.Suggest(table, readable.Keys)}");
        return StageList.With(
            stages.Select(stage => new AddedStageAdapter(stage, [.. stage.Reads.Distinct().Select(table => Find(stage, table))])));
    }

    public override IEnumerable<WorkUnit> Plan(PlanContext plan)
    {
        var tables = reads.Select(read => read.Table).ToList();
        void Work(UnitContext unit)
        {
            using var database = plan.OpenTables(tables);
            added.Write(new StageInput(database, unit, plan.Config.Seed), plan.Config, unit);
        }

        var parts = tables.SelectMany(table => plan.Writers(table).Select(writer => writer.Only(UnitResult.TablePath(table)))).ToList();
        yield return new WorkUnit(Name, Work)
            .Reads(parts)
            .With("order of rows", parts.Select(part => part.Label))
            .With(Name, added.SettingsIn(plan.Config))
            .With("the seed", plan.Config.Seed)
            .With("the stage's fingerprint", added.Fingerprint);
    }

    private static TableDefinition TableOf(AddedStage stage)
    {
        var table = TableDefinition.Of(stage.RowType);

        // Both become the names of files.
        foreach (var name in new[] { stage.Name, table.Name })
        {
            if (name is not [>= 'a' and <= 'z', ..] || !name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_'))
            {
                throw new InputException($"'{name}' cannot name a stage or table. Use lower-case letters, digits and underscores.");
            }
        }

        return table.Accumulates
            ? throw new InputException($"The table {table.Name} cannot accumulate: each run replaces an added stage's rows.")
            : table;
    }

    internal sealed record MadeTable(TableDefinition Table, string Stage);
}
