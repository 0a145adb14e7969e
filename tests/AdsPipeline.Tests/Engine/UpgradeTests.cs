using AdsPipeline.Engine.Units;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Engine.Toys;

namespace AdsPipeline.Tests.Engine;

/// <summary>A later release runs on an earlier one's results.</summary>
public sealed class UpgradeTests : IDisposable
{
    private readonly ToyProject shop = ToyProject.Published();

    public void Dispose() => shop.Dispose();

    [Fact]
    public void Run_AStagesCodeHasChanged_ComputesItAgain()
    {
        shop.Pipeline = ToyStages.Of(new SalesStage(), new IncomeStage { Library = typeof(StageList).Assembly });
        Assert.Equal([0, 2, 0], shop.Run().Stages.Select(stage => stage.UnitsRun));
    }

    [Fact]
    public void CodeIdentity_OfTheStages_CoversEveryProjectAndLibraryThatComputes()
    {
        var hashed = CodeIdentity.Parts(typeof(StageList).Assembly).Select(part => part.Split(' '))
            .Where(words => words[1].Length >= 32).Select(words => words[0]).ToHashSet();
        Assert.Superset(
            new HashSet<string> { "AdsPipeline", "AdsPipeline.Engine", "AdsPipeline.Geo", "AdsPipeline.Statistics", "NetTopologySuite" },
            hashed);
    }

    [Fact]
    public void Run_TablesGainAndLoseColumns_MigratesThemAndKeepsTheLog()
    {
        shop.Run("price=2");
        shop.Pipeline = ToyStages.Of(new SalesStage(), new LaterIncomeStage());
        shop.Run();

        Assert.Equal([new(1, 0.5)], shop.Out.Rows<LaterIncome>());
        Assert.Equal("1 3.0; 2 6.0", shop.Text("FROM income_log"));
        Assert.Equal([new(1, null), new(2, null)], ParquetFile.Read<LaterLog>(shop.Out["tables/income_log.parquet"]));
    }

    [Fact]
    public void Run_NewColumnHasTheNameOfAUsers_IsRefusedWithARemedyThatWorks()
    {
        shop.Alter("ALTER TABLE income ADD tax DOUBLE; UPDATE income SET tax = 9 WHERE year = 2");
        shop.Pipeline = ToyStages.Of(new SalesStage(), new LaterIncomeStage());
        var message = Assert.Throws<InputException>(() => shop.Run()).Message;

        shop.Alter(message[message.IndexOf("ALTER TABLE", StringComparison.Ordinal)..]);
        shop.Run();
        Assert.Equal("2 9.0", shop.Text("SELECT year, my_tax FROM income_saved_1"));
    }

    [Table("income", "Toy income.")]
    private sealed record LaterIncome([Column("The year.")] int Year, [Column("The tax.")] double Tax);

    [Table("income_log", "A log.", Accumulates = true)]
    private sealed record LaterLog([Column("The year.")] int Year, [Column("Why.")] string Reason);

    private sealed class LaterIncomeStage : Stage
    {
        public override string Name => "income";

        public override IReadOnlyList<Type> Tables => [typeof(LaterIncome), typeof(LaterLog)];

        public override IEnumerable<WorkUnit> Plan(PlanContext plan) => [new("all", unit => unit.Write([new LaterIncome(1, 0.5)]))];
    }
}
