using System.Globalization;
using AdsPipeline.Tests.Support;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using static AdsPipeline.Tests.Support.TestProject;

namespace AdsPipeline.Tests.Api;

public sealed class PipelineTests : IDisposable
{
    private static readonly RunOptions OnlyOurs = new() { Stages = ["large"] };

    private readonly TestProject project = new(Basics + "large: { min_ha: 1.5 }");

    public PipelineTests() => project.Survey(2020, new Damage(Box(0, 0, 100, 100)), new Damage(Box(500, 0, 250, 100)));

    [Fact]
    public async Task RunAsync_AddedStage_IsPublishedCachedAndRecomputedWhenItsInputsChange()
    {
        var pipeline = With(new LargeStage());
        var first = await pipeline.RunAsync(OnlyOurs);
        Assert.Equal([new Large(2020, 2.5)], pipeline.Read<Large>("FROM large_feature"));
        Assert.Contains("1 large.", first.Warnings);
        Assert.True(File.Exists(Path.Combine(first.Output, "tables", "large_feature.parquet")));
        Assert.True(pipeline.Status().Single(work => work.Stage == "large").IsCurrent);
        Assert.Equal(0, (await pipeline.RunAsync(OnlyOurs)).UnitsComputed);

        var lower = new Pipeline(project.Config) { AddedStages = [new LargeStage()], Overrides = ["large.min_ha=0.5"] };
        Assert.Equal("setting large changed", lower.Status().Single(work => work.Stage == "large").Reason);
        Assert.Equal(1, (await lower.RunAsync(OnlyOurs)).UnitsComputed);
        Assert.Equal(2, lower.Read<Large>("FROM large_feature").Count);

        project.Survey(2021, new Damage(Box(0, 0, 400, 100)));
        await pipeline.RunAsync(OnlyOurs);
        Assert.Equal([new Large(2021, 4)], pipeline.Read<Large>("FROM large_feature WHERE year = ?", 2021));
    }

    [Fact]
    public async Task RunAsync_HostWithADecimalComma_ComputesInTheInvariantCultureAndLeavesTheHostsAlone()
    {
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = comma;

        var pipeline = With(new LargeStage());
        await pipeline.RunAsync(OnlyOurs);

        Assert.Equal([new Large(2020, 2.5)], pipeline.Read<Large>("FROM large_feature"));
        Assert.Same(comma, CultureInfo.CurrentCulture);
    }

    [Fact]
    public async Task Read_ValueThatWouldNotArriveUnchanged_IsRefused()
    {
        var pipeline = With(new LargeStage());
        await pipeline.RunAsync(OnlyOurs);
        string Refusal(string sql) => Assert.Throws<InputException>(() => pipeline.Read<Large>(sql)).Message;

        Assert.Equal([new Large(2020, 3)], pipeline.Read<Large>("SELECT 3 AS area_ha, sum(year) AS year FROM large_feature"));
        Assert.Contains("Make Large.Year nullable", Refusal("SELECT NULL::INT AS year, 1 AS area_ha"));
        Assert.Contains("cannot hold", Refusal("SELECT 2020.5 AS year, 1 AS area_ha"));
        Assert.Contains("cannot hold", Refusal("SELECT 1e12::BIGINT AS year, 1 AS area_ha"));
        Assert.Contains("needs a column area_ha", Refusal("SELECT 2020 AS year"));
        Assert.Contains("query failed", Refusal("DELETE FROM large_feature"));
    }

    [Fact]
    public void Status_AddedStagesThatCannotWork_AreNamed()
    {
        string Refusal(params AddedStage[] stages) => Assert.Throws<InputException>(With(stages).Status).Message;

        Assert.Contains("large needs other needs large", Refusal(new LargeStage(reads: "other"), new OtherStage()));
        Assert.Contains("Did you mean 'damage_total'?", Refusal(new LargeStage(reads: "damage_totals")));
        Assert.Contains("Two stages are named 'density'", Refusal(new LargeStage("density")));
        Assert.Contains("Two tables are named 'large_feature'", Refusal(new LargeStage(), new LargeStage("again")));
        Assert.Contains("cannot name a stage", Refusal(new LargeStage("../up")));
        project.Configure(Basics + "large: { min_ha: -1 }");
        Assert.Contains("large.min_ha: must be at least 0", Refusal(new LargeStage()));
    }

    [Fact]
    public async Task AddAdsPipelineWorker_InAHostOfOnesOwn_RunsTheAddedStageAndStops()
    {
        var pipeline = With(new LargeStage());
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddAdsPipelineWorker(pipeline, OnlyOurs);
        using var host = builder.Build();

        await host.StartAsync();
        using var patience = new CancellationTokenSource(RunningProgram.Patience);
        while (!File.Exists(project.Out["tables/large_feature.parquet"]))
        {
            await Task.Delay(50, patience.Token);
        }

        await host.StopAsync();
        Assert.True(host.Services.GetServices<IHostedService>().OfType<BackgroundService>().Single().ExecuteTask.IsCompletedSuccessfully);
        Assert.Equal([new Large(2020, 2.5)], pipeline.Read<Large>("FROM large_feature"));
    }

    public void Dispose() => project.Dispose();

    private Pipeline With(params AddedStage[] stages) => new(project.Config) { AddedStages = stages };

    [Section("large", "For tests.")]
    private sealed record LargeSettings
    {
        [Setting("The least area.", Min = 0)]
        public double MinHa { get; init; }
    }

    [Table("large_feature", "For tests.")]
    private sealed record Large([Column("The year.")] int Year, [Column("The area.")] double AreaHa);

    [Table("other", "For tests.")]
    private sealed record Other([Column("The year.")] int Year);

    private sealed class LargeStage(string name = "large", string reads = "damage_observation") : AddedStage<LargeSettings, Large>
    {
        public override string Name => name;

        public override IReadOnlyList<string> Reads => [reads];

        protected override IEnumerable<Large> Compute(StageInput input, LargeSettings settings)
        {
            var rows = input.Read<Large>($"SELECT year, round(area_ha, 6) AS area_ha FROM {reads} WHERE area_ha > {settings.MinHa}");
            input.Warn($"{rows.Count} large.");
            return rows;
        }
    }

    private sealed class OtherStage : AddedStage<LargeSettings, Other>
    {
        public override string Name => "other";

        public override IReadOnlyList<string> Reads => ["large_feature"];

        protected override IEnumerable<Other> Compute(StageInput input, LargeSettings settings) => input.Read<Other>("FROM large_feature");
    }
}
